typeof(n) int n; { return n + 1; }
main() { return typeof(1) != 2; }
