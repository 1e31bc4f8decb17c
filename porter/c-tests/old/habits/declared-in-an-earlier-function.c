forward() { extern int last; }
main() { return last != 1; }
int last = 1;
