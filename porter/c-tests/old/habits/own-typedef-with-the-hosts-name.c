#include <signal.h>

typedef void sig_t;
int rung;

sig_t ring() { rung++; }
main() { signal(SIGUSR1, ring); raise(SIGUSR1); return rung != 1; }
