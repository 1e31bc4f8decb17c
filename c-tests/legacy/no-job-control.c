/* The plain names where there is no job control. -DHEADER and -DOWN_DECLARATIONS
 * choose where their declarations come from, and -DBSD_FORM and -DSYSV_FORM the calls. */

#include <errno.h>
#include <stdio.h>
#include <sys/types.h>
#ifdef HEADER
#include <unistd.h>
#ifndef __wasi__
#include <signal.h>
#endif
#endif

#ifdef OWN_DECLARATIONS
/* On Win64 these are wider than the library's results. */
extern pid_t getpgid(pid_t), setsid(void), getsid(pid_t), tcgetpgrp(int);
#ifdef BSD_FORM
extern pid_t getpgrp(pid_t);
#else
extern pid_t getpgrp(void), setpgrp(void);
#endif
#endif

static int failures;

static void absent(const char *call, pid_t result)
{
    if (result != -1 || errno != ENOSYS) {
        printf("%s gave %.0f with errno %d\n", call, (double)result, errno);
        failures++;
    }
    errno = 0;
}
#define ABSENT(call) absent(#call, call)

int main(void)
{
    pid_t self = 0;

    ABSENT(setpgid(self, self));
    ABSENT(getpgid(self));
    ABSENT(setsid());
    ABSENT(getsid(self));
    ABSENT(tcgetpgrp(-1));
    ABSENT(tcsetpgrp(-1, self));
    ABSENT(killpg(self, 0));
#ifdef BSD_FORM
    ABSENT(setpgrp(self, self));
    ABSENT(getpgrp(self));
    ABSENT(setpgrp2(self, self));
#endif
#ifdef SYSV_FORM
    ABSENT(setpgrp());
    ABSENT(getpgrp());
#endif
    return failures != 0;
}
