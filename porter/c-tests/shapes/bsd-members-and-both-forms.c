/* dialects: auto
 * A member that a header's macro calls, while the real function is called in both forms. */
#include <unistd.h>

#include "parts/table.h"

static int answer(int pid)
{
    return pid + 1;
}

int regroup(int pid)
{
    struct table table;

    FILL(table, answer);
    if (ASK(table, 41) != 42 || getpgrp() != getpgrp(0) || setpgrp(pid, pid) == -1)
        return -1;
    return getpgrp(pid);
}
