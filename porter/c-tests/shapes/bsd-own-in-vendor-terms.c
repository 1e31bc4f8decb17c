/* dialects: auto bsd bsd42
 * The program's own functions call the vendors', which must not lead back to them. */
static int calls;

int setpgrp(int pid, int group) { return calls++ ? -1 : BSDsetpgrp(pid, group); }
int getpgrp(int pid) { return calls++ != 1 ? -1 : getpgrp2(pid); }

int regroup(int pid)
{
    int group = setpgrp(pid, pid) == -1 ? -1 : getpgrp(pid);

    return calls == 2 ? group : -1;
}
