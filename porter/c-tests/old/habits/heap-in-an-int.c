keep(pointer) { return pointer; }
main() { char *large = (char *)keep(malloc(1 << 24)); return large[1 << 23]++; }
