/* In the style of System V: waits for a key without echo, times a read out, and runs a child on a
 * terminal of its own. It says what it has done, and exits with the number of a step that fails. */

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <termio.h>

char *ptsname();
int rung, buried;

ring() { rung++; }
bury() { wait((int *)0); buried++; signal(SIGCLD, bury); }

on_a_new_terminal()
{
    int master = open("/dev/ptmx", O_RDWR), status;

    grantpt(master), unlockpt(master);
    if (fork() == 0) {
        setpgrp();
        open(ptsname(master), O_RDWR);
        _exit(tcgetpgrp(master) != getpid());
    }
    return wait(&status) > 0 && status == 0;
}

main()
{
    struct termio saved, quiet;
    int ends[2], count;
    char key;

    ioctl(0, TCGETA, &saved);
    quiet = saved;
    quiet.c_lflag &= ~(ICANON | ECHO);
    /* MIN and TIME, by their older names. */
    quiet.c_cc[VEOF] = 0;
    quiet.c_cc[VEOL] = 1;
    if (ioctl(0, TCSETAF, &quiet) < 0 || read(0, &key, 1) != 0)
        exit(1);

    quiet.c_cc[VEOF] = 1;
    quiet.c_cc[VEOL] = 0;
    ioctl(0, TCSETAW, &quiet);
    signal(SIGALRM, ring);
    alarm(1);
    if (read(0, &key, 1) != -1 || errno != EINTR || signal(SIGALRM, SIG_IGN) != SIG_DFL)
        exit(2);

    sigset(SIGUSR1, ring);
    sighold(SIGUSR1);
    kill(getpid(), SIGUSR1);
    if (rung != 1 || sigpause(SIGUSR1) != -1 || rung != 2)
        exit(3);
    if (!on_a_new_terminal())
        exit(4);

    /* Both have ended before there is a handler, and it is called for each. */
    pipe(ends);
    sighold(SIGCLD);
    for (count = 0; count < 2; count++)
        if (fork() == 0)
            _exit(0);
    close(ends[1]);
    read(ends[0], &key, 1);
    signal(SIGCLD, bury);
    while (buried < 2)
        sigpause(SIGCLD);

    printf("press a key\n");
    if (read(0, &key, 1) != 1)
        exit(5);
    ioctl(0, TCSETA, &saved);
    printf("got %c\n", key);
}
