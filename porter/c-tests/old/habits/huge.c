#include <math.h>

double farthest = HUGE;
main() { return farthest < 1e38; }
