/* Declarations that agree with the host's, or that only look like old habits. */

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>

struct __attribute__((packed)) key { char c; int code; };
extern struct key keys[];
enum { SMALL, HUGE };

static long tail(FILE *file, int count) { return fseek(file, -count, SEEK_END), ftell(file); }
extern int fseek(FILE *, long, int);

static int first(void) { return keys[0].code + (errno != EINTR); }
static int second(void) { extern int errno; return errno = 0; }
struct key keys[] = { { 'a', 7 } };

int send(int number) { return printf("%s %d\n", __func__, number); }

static void name(int signal)
{
    switch (signal) {
#ifdef SIGEMT
    case SIGEMT: puts("EMT"); break;
#endif
#ifdef SIGSTKFLT
    case SIGSTKFLT: puts("STKFLT"); break;
#endif
    }
}

int main(int count, char **words)
{
    FILE *file = tmpfile();

    fputs("hello", file);
    printf("%ld %d %d %d %g\n", tail(file, 2), first(), second(), HUGE, fabs(-1.5 * count));
    for (int signal = 1; signal < 32; signal++)
        name(signal);
    return !words || !send(1);
}
