int own_calls;

setpgrp(pid, group)
int pid, group;
{
    own_calls++;
    return setpgid(pid, group);
}

int getpgrp(int pid)
{
    own_calls++;
    return getpgid(pid);
}
