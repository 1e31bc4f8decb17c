/* dialects: auto bsd
 * Both forms are in the text, with unbalanced braces, and one is compiled. */
#include <unistd.h>

static char *name = "setpgrp() \" getpgrp";

int regroup(int pid)
{
#ifdef SYSV
    if (setpgrp() != -1) { /* or &setpgrp */
#else
    if (setpgrp(pid,
                pid) != -1) {
#endif
        return name[0] == 's' ? getpgrp(pid) : -1;
    }
    return -1;
}
