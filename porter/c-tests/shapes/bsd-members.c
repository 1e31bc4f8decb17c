/* dialects: auto bsd
 * Members of those names, called and not, beside the real functions. */
#include <unistd.h>

struct operations {
    int (*setpgrp)(int, int);
    int getpgrp;
};

static int calls;

static int counted(int pid, int group)
{
    calls++;
    return setpgrp(pid, group);
}

int regroup(int pid)
{
    struct operations table, *pointer = &table;

    table.setpgrp = counted;
    table.setpgrp(pid, pid);
    pointer->setpgrp(pid, pid);
    table.getpgrp = getpgrp(pid);
    return calls == 2 ? pointer->getpgrp : -1;
}
