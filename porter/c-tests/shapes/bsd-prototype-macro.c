/* dialects: auto bsd
 * Prototypes through a macro, as code for both K&R and ANSI compilers has them. */
#include <unistd.h>

#define ARGS(list) list
extern int setpgrp ARGS((pid_t, pid_t));
extern pid_t getpgrp ARGS((pid_t));

int regroup(int pid)
{
    return setpgrp(pid, pid) == -1 ? -1 : getpgrp(pid);
}
