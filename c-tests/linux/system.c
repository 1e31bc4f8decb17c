/* The part of the harness that only Linux has. harness.c includes it. */

#include <sched.h>

void in_pid_namespace(void (*action)(void))
{
    if (unshare(CLONE_NEWPID) != 0 && unshare(CLONE_NEWUSER | CLONE_NEWPID) != 0)
        skip("cannot make a PID namespace");
    in_child(action);
}

char state_of(pid_t pid)
{
    char path[32], state;
    FILE *status;

    snprintf(path, sizeof path, "/proc/%d/stat", (int)pid);
    CHECK((status = fopen(path, "r")) && fscanf(status, "%*d %*s %c", &state) == 1 && fclose(status) == 0);
    return state;
}
