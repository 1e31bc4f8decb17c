/* At -O0, C99 would leave `one` undefined, and refuse the second `two`. */
#include <stdio.h>
__inline__ int one(void) { return 1; }
extern __inline__ int two(void) { return 2; }
int two(void) { return 2; }
char *getline() { return 0; }
main() { int restrict = one() + two(); return restrict != 3; }
