/* dialects: auto
 * needs: pgrp-cc
 * A parameter hides the function in one form; after it, the function is called in both. */
#include <unistd.h>

typedef pid_t query(void);

static pid_t answer(void) { return 42; }
static int through(query *getpgrp) { return getpgrp(); }

int regroup(int pid)
{
    if (through(answer) != 42 || getpgrp() != getpgrp(0) || setpgrp(pid, pid) == -1)
        return -1;
    return getpgrp(pid);
}
