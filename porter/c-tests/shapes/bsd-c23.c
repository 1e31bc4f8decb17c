/* dialects: auto
 * flags: -std=c2x -D_XOPEN_SOURCE=700 -Wall -Wextra -pedantic-errors -Werror
 * A language with no functions that lack a prototype. */
#include <unistd.h>

int regroup(int pid)
{
    return setpgrp(pid, pid) == -1 || getpgrp() != getpgrp(0) ? -1 : getpgrp(pid);
}
