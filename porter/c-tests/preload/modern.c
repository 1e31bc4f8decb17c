/* A modern library. */

#include <unistd.h>

/* A tail call, with `junk` still where the BSD form would look for its argument. */
__attribute__((noinline)) pid_t tail_call(int junk)
{
    __asm__ volatile("" : : "r"(junk));
    return getpgrp();
}

const char *modern_meaning(void)
{
    pid_t (*volatile pointer)(void) = getpgrp;
    pid_t (*volatile given_junk)(int) = (pid_t (*)(int))(void (*)(void))pointer;

    return tail_call(0x7fffffff) == getpgid(0) && given_junk(0x7fffffff) == getpgid(0) ? "host" : "bsd";
}
