/* dialects: auto bsd bsd42 posix svr4 sysv vms
 * IRIX's names for the BSD forms, with no header. */
int regroup(int pid)
{
    return BSDsetpgrp(pid, pid) == -1 ? -1 : BSDgetpgrp(pid);
}
