/* In the style of 1987: takes a new terminal, runs a job on it, and types ^Z
 * and ^C at that job. The exit status is 0, or the number of the step that failed. */

#include <sys/types.h>
#include <sys/stat.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <sgtty.h>
#include <signal.h>

char line[] = "/dev/ptyXX";
int master, changes;
struct tchars chars;
struct ltchars more;

changed()
{
    changes++;
    return;
}

find_master()
{
    struct stat found;
    char *bank, *unit;

    for (bank = "pqr"; *bank; bank++)
        for (unit = "0123456789abcdef"; *unit; unit++) {
            line[8] = *bank, line[9] = *unit;
            if (stat(line, &found) < 0)
                exit(1);
            if ((master = open(line, O_RDWR)) >= 0)
                return line[5] = 't';
        }
    exit(2);
}

take_terminal()
{
    int self = getpid(), tty = open("/dev/tty", O_RDWR), discipline = NTTYDISC;
    struct sgttyb modes;

    if (tty >= 0)
        ioctl(tty, TIOCNOTTY, 0), close(tty);
    if ((tty = open(line, O_RDWR)) < 0 || ioctl(tty, TIOCSPGRP, &self) < 0 || setpgrp(0, self) < 0)
        exit(3);
    gtty(tty, &modes);
    modes.sg_flags = (modes.sg_flags | CBREAK) & ~ECHO;
    if (ioctl(tty, TIOCSETD, &discipline) < 0 || stty(tty, &modes) < 0)
        exit(4);
    ioctl(tty, TIOCGETC, &chars);
    ioctl(tty, TIOCGLTC, &more);
    return tty;
}

union wait after_typing(key) char *key;
{
    int mask = sigblock(sigmask(SIGCHLD));
    union wait how;

    write(master, key, 1);
    while (wait3(&how, WNOHANG | WUNTRACED, 0) == 0)
        sigpause(mask);
    sigsetmask(mask);
    return how;
}

shell()
{
    int tty = take_terminal(), job;
    union wait how;

    signal(SIGCHLD, changed);
    signal(SIGINT, SIG_DFL);
    signal(SIGTSTP, SIG_DFL);
    if ((job = fork()) == 0)
        for (alarm(60);;)
            sigpause(0);
    if (setpgrp(job, job) < 0 || ioctl(tty, TIOCSPGRP, &job) < 0)
        exit(5);
    how = after_typing(&more.t_suspc);
    if (how.w_stopval != WSTOPPED || how.w_stopsig != SIGTSTP)
        exit(6);
    killpg(job, SIGCONT);
    how = after_typing(&chars.t_intrc);
    exit(WIFSIGNALED(how) && how.w_termsig == SIGINT && changes ? 0 : 7);
}

main()
{
    union wait how;

    find_master();
    if (fork() == 0)
        alarm(60), shell();
    wait(&how);
    return WIFEXITED(how) ? how.w_retcode : 8;
}
