clear() { extern int errno; errno = 0; }
main() { clear(); close(-1); return errno != 9; }
