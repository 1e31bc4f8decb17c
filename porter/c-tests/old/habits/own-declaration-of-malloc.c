#include <stdlib.h>

char *malloc();
main() { return !malloc(8); }
