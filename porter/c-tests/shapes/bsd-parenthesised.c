/* dialects: auto bsd
 * Parentheses, which hide a call from any macro. */
#include <unistd.h>

int regroup(int pid)
{
    return (setpgrp)(pid, pid) == -1 ? -1 : (*getpgrp)(pid);
}
