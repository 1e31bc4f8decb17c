#include <sys/param.h>

char block[MAXBSIZE];
main() { return sizeof block < 512; }
