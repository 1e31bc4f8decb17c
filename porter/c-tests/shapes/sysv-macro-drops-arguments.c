/* dialects: none auto sysv posix
 * BSD's calls, turned into System V's by macros of the same names. */
#include <unistd.h>

#define setpgrp(pid, group) setpgrp()
#define getpgrp(pid) getpgrp()

int regroup(int pid)
{
    return setpgrp(0, pid) == -1 ? -1 : getpgrp(0);
}
