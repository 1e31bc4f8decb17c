/* dialects: none auto bsd sysv
 * with: own-vendor.c
 * needs: pgrp-cc
 * The program supplies HP-UX's name itself, in another file. */
extern int own_calls;

int regroup(int pid)
{
    return setpgrp2(pid, pid) == -1 || own_calls != 1 ? -1 : getpgid(pid);
}
