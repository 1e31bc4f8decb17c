#include <sys/time.h>

struct timeval limit = { 0, 1000 };
main() { return select(0, 0, 0, 0, &limit) != 0 || limit.tv_usec != 1000; }
