/* dialects: bsd
 * warns: auto
 * works-anyway: auto
 * The program clears any macros of those names. */
#undef setpgrp
#undef getpgrp

int regroup(int pid)
{
    return setpgrp(pid, pid) == -1 ? -1 : getpgrp(pid);
}
