/* warns: is replaced inside */
#define CTL(c) ('c' & 037)
#ifdef NEVER
this doesn't work here
#endif
#define FOUR 4
#pragma push_macro("FOUR")
#undef FOUR
#pragma pop_macro("FOUR")
main() { return CTL(D) != FOUR; }
