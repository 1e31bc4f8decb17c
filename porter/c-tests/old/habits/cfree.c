main() { cfree(calloc(2, 8), 2, 8); return 0; }
