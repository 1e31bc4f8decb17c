/* A tiny job-control shell in the style of 4.3BSD. It runs pipelines, and knows
 * `fg` and `exit`. Like the programs of its day, it does not include <unistd.h>. */

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>

extern int setpgrp(), getpgrp();

int job, members; /* the one job's group, and how many of its processes are left */

give_terminal(group)
{
    ioctl(2, TIOCSPGRP, &group);
}

job_signals(action) void (*action)();
{
    signal(SIGINT, action);
    signal(SIGTSTP, action);
    signal(SIGTTOU, action);
}

start(command, in, out) char *command;
{
    char *argv[16];
    int pid, argc = 0;

    argv[0] = strtok(command, " \n");
    while (argv[argc] && argc < 15)
        argv[++argc] = strtok((char *)0, " \n");
    argv[argc] = 0;
    if (argc == 0 || (pid = fork()) < 0)
        return 0;
    if (job == 0)
        job = pid ? pid : getpid();

    /* Both processes make the move, since either may run first. */
    setpgrp(pid, job);
    if (pid == 0) {
        give_terminal(job);
        job_signals(SIG_DFL);
        dup2(in, 0);
        dup2(out, 1);
        execvp(argv[0], argv);
        perror(argv[0]);
        _exit(127);
    }
    members++;
}

run(line) char *line;
{
    char *bar;
    int ends[2], in = dup(0);

    job = members = 0;
    for (; (bar = strchr(line, '|')) && pipe(ends) == 0; line = bar + 1) {
        *bar = 0;
        start(line, in, ends[1]);
        close(in);
        close(ends[1]);
        in = ends[0];
    }
    start(line, in, 1);
    close(in);
}

await()
{
    int status, running = members;

    while (running-- > 0 && waitpid(-job, &status, WUNTRACED) > 0)
        if (!WIFSTOPPED(status))
            members--;
    give_terminal(getpgrp(0));
    if (members > 0)
        fputs("\nStopped\n", stderr);
}

main()
{
    char line[256];

    job_signals(SIG_IGN);
    setpgrp(0, getpid());
    give_terminal(getpgrp(0));
    while (fputs("old$ ", stderr), fgets(line, sizeof line, stdin) && strcmp(line, "exit\n")) {
        if (strcmp(line, "fg\n") != 0)
            run(line);
        else if (members > 0)
            give_terminal(job), killpg(job, SIGCONT);
        await();
    }
    return 0;
}
