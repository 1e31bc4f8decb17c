/* dialects: none auto bsd
 * with: own-bsd.c
 * The program's own functions, in another file. */
extern int own_calls;

int regroup(int pid)
{
    int group = setpgrp(pid, pid) == -1 ? -1 : getpgrp(pid);

    return own_calls == 2 ? group : -1;
}
