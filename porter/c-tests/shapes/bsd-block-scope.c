/* dialects: auto bsd bsd42
 * Declarations inside the function, one of them after a comma. */
int regroup(int pid)
{
    int result, setpgrp();
    extern int getpgrp(int);

    result = setpgrp(pid, pid);
    return result == -1 ? -1 : getpgrp(pid);
}
