extern char *sys_errlist[], *sys_siglist[];

char *strerror(number) { return sys_errlist[number]; }
char *strsignal(number) { return sys_siglist[number]; }
main() { return strncmp(strerror(2), "No such", 7) || strcmp(strsignal(2), "Interrupt"); }
