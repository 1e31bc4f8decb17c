calls() { return getppid() > 0; }
main() { long getppid(); return calls() != (int)getppid() > 0; }
