int done();
main() { done(); return 1; }
void done() { _exit(0); }
