/* dialects: none auto bsd sysv
 * flags: -std=c99 -D_XOPEN_SOURCE=700 -Wall -Wextra -pedantic -Werror
 * Modern code, in which the names are only ever members and locals. */
#include <unistd.h>

struct operations {
    int (*setpgrp)(pid_t, pid_t);
    pid_t (*getpgrp)(pid_t);
};

int regroup(int pid)
{
    const struct operations host = {.setpgrp = setpgid, .getpgrp = getpgid};
    int setpgrp = host.setpgrp(pid, pid);

    return setpgrp == -1 ? -1 : host.getpgrp(pid);
}
