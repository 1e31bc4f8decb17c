keep(pointer) { return pointer; }
main() { char local = 'l'; return *(char *)keep(&local) != 'l'; }
