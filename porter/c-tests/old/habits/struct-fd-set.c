#include <sys/time.h>

main() { struct fd_set ready; return sizeof ready != sizeof(fd_set); }
