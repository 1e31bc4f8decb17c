#define void int

#include <stdlib.h>
#include <unistd.h>

void seven() { return 7; }
main() { return seven() != 7 || getpid() < 0; }
