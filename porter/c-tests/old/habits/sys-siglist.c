main() { return strcmp(sys_siglist[2], "Interrupt"); }
