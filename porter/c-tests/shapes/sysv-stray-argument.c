/* dialects: none auto
 * warns: sysv bsd
 * One argument is no form at all; hosts have always ignored it. */
int regroup(int pid)
{
    return setpgrp(0) == -1 ? -1 : getpgrp();
}
