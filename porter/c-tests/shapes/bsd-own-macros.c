/* dialects: none auto bsd sysv
 * flags: -std=c89 -D_XOPEN_SOURCE=500 -Wall -pedantic-errors -Werror
 * The program ports itself with macros, one of them only if the name is free. */
#include <unistd.h>

static int calls;

#define setpgrp(pid, group) setpgid(pid, group)
#ifndef getpgrp
#define getpgrp(pid) (calls++, getpgid(pid))
#endif

int regroup(int pid)
{
    int group = setpgrp(pid, pid) == -1 ? -1 : getpgrp(pid);

    return calls == 1 ? group : -1;
}
