early() { return *(char *)getenv("PATH"); }

#include <stdlib.h>

main() { return early() != *getenv("PATH"); }
