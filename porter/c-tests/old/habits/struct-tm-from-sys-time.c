#include <sys/time.h>

main() { long day = 86400; return gmtime(&day)->tm_mday != 2; }
