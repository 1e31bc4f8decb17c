#include <unistd.h>

int own_calls;

int setpgrp(void)
{
    own_calls++;
    return setpgid(0, 0);
}

pid_t getpgrp(void)
{
    own_calls++;
    return getpgid(0);
}
