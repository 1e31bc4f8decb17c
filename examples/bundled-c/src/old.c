/* As 4.3BSD had it: moves the process that is named, and returns its new group. */

int make_leader(pid) int pid;
{
    return setpgrp(pid, pid) < 0 ? -1 : getpgrp(pid);
}
