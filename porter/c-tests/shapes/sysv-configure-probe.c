/* dialects: none auto sysv
 * warns: bsd
 * How autoconf asks whether a function exists. */
#define setpgrp innocuous_setpgrp
#include <limits.h>
#undef setpgrp
char setpgrp();

int regroup(int pid)
{
    setpgrp();
    return getpgid(0);
}
