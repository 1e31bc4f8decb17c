/* dialects: none auto sysv posix
 * needs: pgrp-cc
 * Modern code that takes the addresses keeps the host's meaning. */
#include <unistd.h>

static int (*volatile set_group)(void) = setpgrp;
static pid_t (*volatile get_group)(void) = getpgrp;

int regroup(int pid)
{
    return set_group() == -1 ? -1 : get_group();
}
