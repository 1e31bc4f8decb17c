#include <errno.h>
#include <sgtty.h>
#include <signal.h>

struct sgttyb modes = { B9600, B9600 };

/* The other name leaves the child to be waited for. */
main()
{
    signal(SIGCLD, SIG_IGN);
    if (fork() == 0)
        _exit(0);
    if (wait(0L) != -1 || errno != ECHILD)
        return 1;
    signal(SIGCHLD, SIG_IGN);
    if (fork() == 0)
        _exit(0);
    return wait(0L) < 0;
}
