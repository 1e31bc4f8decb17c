#include <sys/types.h>
#include <sys/stat.h>

struct stat status;
main() { return stat("/dev/null", &status) || major(status.st_rdev) != 1 || minor(status.st_rdev) != 3; }
