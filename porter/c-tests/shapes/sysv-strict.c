/* dialects: none auto sysv posix vms
 * warns: bsd bsd42
 * flags: -std=c89 -D_XOPEN_SOURCE=500 -Wall -Wextra -Wundef -Wshadow -Wstrict-prototypes -Wredundant-decls -pedantic-errors -Werror
 * The overlay adds no warning of its own. */
#include <signal.h>
#include <unistd.h>

int regroup(int pid)
{
    return setpgrp() == -1 || pid < 0 ? -1 : getpgrp();
}
