/* dialects: auto bsd
 * flags: -std=gnu89 -w -Dsetpgrp=setpgid -Dgetpgrp()=getpgrp(0)
 * The Makefile does the porting. */
int regroup(int pid)
{
    return setpgrp(pid, pid) == -1 || getpgrp() != getpgid(0) ? -1 : getpgid(pid);
}
