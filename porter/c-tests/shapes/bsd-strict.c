/* dialects: auto bsd bsd42
 * warns: sysv posix svr4 vms
 * flags: -std=c17 -D_XOPEN_SOURCE=700 -Wall -Wextra -pedantic-errors -Werror
 * Nor does it for the BSD forms. */
#include <unistd.h>

int regroup(int pid)
{
    return setpgrp(pid, pid) == -1 ? -1 : getpgrp(pid);
}
