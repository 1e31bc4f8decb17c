#include <signal.h>

main() { return signal(SIGEMT, SIG_IGN) != SIG_DFL; }
