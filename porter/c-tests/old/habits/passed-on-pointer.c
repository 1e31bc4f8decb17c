#include <time.h>

char text[99];

show(format, a, b) char *format; { sprintf(text, format, a, b); }

/* That pointer is into the C library. */
main() { time_t time = 86400L * 200; show("%d %s", -1, ctime(&time) + 20); return strcmp(text, "-1 1970\n"); }
