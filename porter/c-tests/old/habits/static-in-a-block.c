main() { static int half(); return half(8) != 4; }
static half(n) { return n / 2; }
