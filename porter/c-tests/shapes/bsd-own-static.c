/* dialects: none auto bsd
 * Static functions of those names, with types of their own. */
static int calls;

static void setpgrp(long pid, long group) { calls++, setpgid((int)pid, (int)group); }
static long getpgrp(long pid) { return calls++, getpgid((int)pid); }

int regroup(int pid)
{
    setpgrp(pid, pid);
    pid = getpgrp(pid);
    return calls == 2 ? pid : -1;
}
