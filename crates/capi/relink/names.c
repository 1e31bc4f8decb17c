/* The plain names, for libpgrp-bsd.a and its siblings. Compiled once for each
 * dialect, with -DRELINK_bsd or its like.
 *
 * This is C because stable Rust can make a symbol neither hidden nor weak.
 * Hidden keeps the names out of the dynamic symbol table, so shared libraries in
 * the process keep the host's. Weak lets the program's own definition win. */

#if defined _WIN64
/* As wide as MinGW's pid_t, whichever type the old object expects. */
#define PLAIN long long
#elif defined _WIN32
#define PLAIN int
#else
#define PLAIN __attribute__((weak, visibility("hidden"))) int
#endif

#define TAKES_0(name, symbol) int symbol(void); PLAIN name(void) { return symbol(); }
#define TAKES_1(name, symbol) int symbol(int); PLAIN name(int a) { return symbol(a); }
#define TAKES_2(name, symbol) int symbol(int, int); PLAIN name(int a, int b) { return symbol(a, b); }

#include "meanings.h"
