/* Names that were free then, and names that one function declares for the others. */

#define dprintf(level, text) (traced += level)
#define strerror(number) sys_errlist[number]

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef void sig_t;
int traced;

sig_t ring() { traced++; }
pclose(stream) FILE *stream; { return 7; }
first(inline) char *inline; { return *inline; }

declares()
{
    extern int errno;
    extern long labs(long);
    char *getline();

    return *getline() + labs(errno = 0);
}

counts_on_them() { return close(-1) + errno + *getline() + labs(-2); }
calls() { return getppid() > 0; }
declares_late() { long getppid(); return (int)getppid() > 0; }

main()
{
    dprintf(2, "start");
    signal(SIGUSR1, ring), raise(SIGUSR1);
    if (traced != 3 || strncmp(strerror(ENOENT), "No such", 7) || pclose(stdin) != 7 || first("k") != 'k')
        return 1;
    return declares() != 'a' || counts_on_them() != -1 + EBADF + 'a' + 2 || calls() != declares_late();
}

char *getline() { return "a"; }
