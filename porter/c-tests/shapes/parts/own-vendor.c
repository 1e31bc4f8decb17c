#include <unistd.h>

int own_calls;

int setpgrp2(int pid, int group)
{
    own_calls++;
    return setpgid(pid, group);
}
