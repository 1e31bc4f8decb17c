/* Each of these files has habits of old C, and exits with 0 if they all keep their meaning. */

#define void int

extern int errno;
extern struct key keys[];
struct key { int code; } keys[] = { 7 };

early() { register char text[9]; return sprintf(text, "%d", 42) == 2; }

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

char *malloc(), *getline();
int link;

forward() { extern int last; }
is_end(key) { switch (key) { case CTRL(D): case CTRL([): return last; } return 0; }
int last = 1;

main()
{
    char *bytes = malloc(8);
    static int half();

    if (!early() || twice(2) != 4 || half(8) != 4 || strcmp(getline(), "own") || keys[0].code != 7)
        return 1;
    close(-1);
    if (errno != 9 || link || !is_end(4) || !is_end(27))
        return 2;
    *((short *)bytes)++ = 1;
    (int *)bytes += 1;
    if (*(short *)(bytes - 6) != 1)
        exit();
}

static twice(n) { return 2 * n; }
static half(n) { return n / 2; }
char *getline() { return "own"; }
