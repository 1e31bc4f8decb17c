seven() { return 7; }
main() { seven(); }
