/* Its own functions have the names of today's library and other meanings, so pgrp must not call them. */

#include <sgtty.h>

int calls;

memcpy(from, to, size) char *from, *to; { for (calls++; size--;) *to++ = *from++; }
memset(place, byte, size) char *place; { for (calls++; size--;) *place++ = byte; return 0; }
bcmp() { return calls++; }

main()
{
    struct sgttyb modes;
    struct tchars characters;
    int master = open("/dev/ptyp0", 2);

    if (!malloc(1) || gtty(master, &modes) || stty(master, &modes) || ioctl(master, TIOCGETC, &characters))
        return 1;
    return characters.t_intrc != 3 || calls != 0;
}
