/* dialects: none auto sysv posix
 * with: own-sysv.c
 * needs: pgrp-cc
 * The program's own functions, with `void`, in another file. */
#include <unistd.h>

extern int own_calls;

int regroup(int pid)
{
    int group = setpgrp() == -1 ? -1 : getpgrp();

    return own_calls == 2 ? group : -1;
}
