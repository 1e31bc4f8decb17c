extern int errno;
main() { close(-1); return errno != 9; }
