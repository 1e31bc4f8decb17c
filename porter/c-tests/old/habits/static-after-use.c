main() { return twice(2) != 4; }
static twice(n) { return 2 * n; }
