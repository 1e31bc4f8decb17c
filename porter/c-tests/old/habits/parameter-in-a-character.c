/* warns: the parameter k is replaced */
#define CTL(k) ('k' & 037)
main() { return CTL(Z) != 26; }
