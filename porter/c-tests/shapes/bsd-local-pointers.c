/* dialects: none auto bsd
 * needs: pgrp-cc
 * A parameter and a local that hide the functions. */
#include <unistd.h>

static int calls;

static int counted_set(int pid, int group) { return calls++, setpgid(pid, group); }
static int counted_get(int pid) { return calls++, getpgid(pid); }

static int through(setpgrp, pid)
int (*setpgrp)(), pid;
{
    int (*getpgrp)(int) = counted_get;

    return setpgrp(pid, pid) == -1 ? -1 : getpgrp(pid);
}

int regroup(int pid)
{
    int group = through(counted_set, pid);

    return calls == 2 ? group : -1;
}
