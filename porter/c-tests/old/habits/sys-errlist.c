extern char *sys_errlist[];
main() { return sys_nerr < 30 || strncmp(sys_errlist[2], "No such", 7); }
