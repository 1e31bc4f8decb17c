#include <stdio.h>

long pclose() { return 7; }
main() { return pclose() != 7; }
