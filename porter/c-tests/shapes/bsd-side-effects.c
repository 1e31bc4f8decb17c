/* dialects: auto bsd
 * Arguments are evaluated once, whatever token they start with. */
#include <unistd.h>

#define BOTH(p) p, p
#define twice(x) (2 * (x))

int regroup(int pid)
{
    int ids[3], *next = ids, count = 0, twice = pid;

    ids[0] = ids[1] = ids[2] = pid;
    if (setpgrp(*next++, (count++, pid)) == -1 || getpgrp(-(-*next++)) != pid)
        return -1;
    if (setpgrp(BOTH(pid)) == -1 || setpgrp(pid, getpgrp(twice)) == -1)
        return -1;
    return next == ids + 2 && count == 1 ? getpgrp((int)(count - 1 + pid)) : -1;
}
