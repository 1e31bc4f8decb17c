#include <stdio.h>

FILE *streams[] = { stdin, stdout };
main() { return streams[1] != stdout; }
