/* dialects: bsd
 * warns: auto
 * works-anyway: auto
 * Addresses in a table, whose members show how they are called. */
#include <unistd.h>

static struct {
    int (*setpgrp)(), (*getpgrp)();
} table = {setpgrp, getpgrp};

int regroup(int pid)
{
    return table.setpgrp(pid, pid) == -1 ? -1 : table.getpgrp(pid);
}
