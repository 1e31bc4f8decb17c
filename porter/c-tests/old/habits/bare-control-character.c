#include <sys/ioctl.h>

is_end(key) { switch (key) { case CTRL(D): case CTRL([): return 1; } return 0; }
main() { return !is_end(4) || !is_end(27); }
