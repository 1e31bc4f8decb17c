/* Times one call three ways: ours, libc's, and a function that holds only the
 * system call. Prints the three times of each round. With -DPRELOADED, ours are
 * the plain BSD names.
 *
 * usage: calls query|move ROUNDS CALLS */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>

/* Not <unistd.h>, whose setpgrp and getpgrp take nothing. */
int getpid(void), getpgid(int), setpgid(int, int);
long syscall(long, ...);

#ifdef PRELOADED
int getpgrp(int), setpgrp(int, int);
#define pgrp_bsd_getpgrp getpgrp
#define pgrp_bsd_setpgrp setpgrp
#else
#include <pgrp.h>
#endif

__attribute__((noinline)) static int bare(long number, long first, long second)
{
#ifdef __x86_64__
    __asm__ volatile("syscall" : "+a"(number) : "D"(first), "S"(second) : "rcx", "r11", "memory");
    return number;
#else
    return syscall(number, first, second);
#endif
}

static int home, calls;

/* A move goes to the caller's own group and back home, in turn. */
#define LOOP(name, is_right) \
    __attribute__((aligned(64))) static void name(void) \
    { \
        for (int i = 0; i < calls; i++) \
            if (!(is_right)) \
                abort(); \
    }
LOOP(our_query, pgrp_bsd_getpgrp(0) == home)
LOOP(libc_query, getpgid(0) == home)
LOOP(bare_query, bare(SYS_getpgid, 0, 0) == home)
LOOP(our_move, pgrp_bsd_setpgrp(0, i % 2 * home) == 0)
LOOP(libc_move, setpgid(0, i % 2 * home) == 0)
LOOP(bare_move, bare(SYS_setpgid, 0, i % 2 * home) == 0)

static double now(void)
{
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv)
{
    void (*const loops[2][3])(void) = {{our_query, libc_query, bare_query},
                                       {our_move, libc_move, bare_move}};

    home = getpgid(0);
    /* The host's setpgrp would not refuse this. */
    if (argc != 4 || home == getpid() || pgrp_bsd_setpgrp(0, -1) != -1)
        return 2;
    calls = atoi(argv[3]);
    for (int round = atoi(argv[2]); round > 0; round--) {
        double seconds[3];

        for (int turn = 0; turn < 3; turn++) {
            int contestant = (round + turn) % 3;
            double start = now();

            loops[strcmp(argv[1], "move") == 0][contestant]();
            seconds[contestant] = now() - start;
        }
        printf("%g %g %g\n", seconds[0], seconds[1], seconds[2]);
    }
    return 0;
}
