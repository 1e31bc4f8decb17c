/* The same shell as it would have been in 1984, which no compiler of today will build: it has
 * <varargs.h>, its own getline, union wait, sgtty and sys_errlist. */

#include <sys/types.h>
#include <sys/wait.h>
#include <sgtty.h>
#include <signal.h>
#include <stdio.h>
#include <varargs.h>

#define CONTROL(key) ('key' & 037)

extern int errno;
extern char *sys_errlist[];
char *index(), *strtok(), *sprintf();

int job, members;
struct sgttyb modes;

say(va_alist) va_dcl
{
    va_list words;
    char *word;

    va_start(words);
    while (word = va_arg(words, char *))
        fputs(word, stderr);
    va_end(words);
}

char *getline()
{
    static char line[256];

    say("old$ ", (char *)0);
    return fgets(line, sizeof line, stdin);
}

main()
{
    struct ltchars keys;
    char *line;

    gtty(2, &modes);
    ioctl(2, TIOCGLTC, &keys);
    keys.t_suspc = CONTROL(Z);
    ioctl(2, TIOCSLTC, &keys);
    job_signals(SIG_IGN);
    setpgrp(0, getpid());
    give_terminal(getpgrp(0));
    while ((line = getline()) && strcmp(line, "exit\n")) {
        if (strcmp(line, "fg\n"))
            run(line);
        else if (members)
            give_terminal(job), killpg(job, SIGCONT);
        await();
    }
}

static give_terminal(group)
{
    ioctl(2, TIOCSPGRP, &group);
}

static job_signals(action) int (*action)();
{
    signal(SIGINT, action);
    signal(SIGTSTP, action);
    signal(SIGTTOU, action);
}

/* Only the children join the group, as 4.2BSD allowed. */
static start(command, in, out) char *command;
{
    char *argv[16];
    int pid, argc = 0;

    for (argv[0] = strtok(command, " \n"); argv[argc] && argc < 15;)
        argv[++argc] = strtok((char *)0, " \n");
    if (argc == 0 || (pid = fork()) < 0)
        return;
    if (job == 0)
        job = pid ? pid : getpid();
    if (pid == 0) {
        setpgrp(0, job);
        give_terminal(job);
        job_signals(SIG_DFL);
        dup2(in, 0);
        dup2(out, 1);
        argv[argc] = 0;
        execvp(argv[0], argv);
        say(argv[0], ": ", sys_errlist[errno], "\n", (char *)0);
        _exit(127);
    }
    members++;
}

static run(line) char *line;
{
    char *bar;
    int ends[2], in = dup(0);

    for (job = members = 0; (bar = index(line, '|')) && pipe(ends) == 0; line = bar + 1) {
        *bar = 0;
        start(line, in, ends[1]);
        close(in);
        close(ends[1]);
        in = ends[0];
    }
    start(line, in, 1);
    close(in);
}

static await()
{
    union wait how;
    char count[16];
    int running = members;

    while (running-- > 0 && wait3(&how, WUNTRACED, (struct rusage *)0) > 0)
        if (how.w_stopval != WSTOPPED)
            members--;
    give_terminal(getpgrp(0));
    ioctl(2, TIOCSETN, &modes);
    if (members)
        say("\n", sprintf(count, "%d", members), " stopped\n", (char *)0);
}
