#define dprintf(level, text) (traced += level)

#include <stdio.h>

int traced;
main() { dprintf(2, "start"); return traced != 2; }
