/* dialects: auto bsd
 * Declarations that do not say `int`. */
extern void setpgrp();
extern unsigned getpgrp();

int regroup(int pid)
{
    setpgrp(pid, pid);
    return getpgrp(pid);
}
