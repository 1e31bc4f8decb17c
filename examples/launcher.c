/* Runs a command as a foreground job: in its own group, with the terminal if we have it.
 *
 *     cc launcher.c $(pkg-config --cflags --libs pgrp) -o launcher && ./launcher vi */

#define _POSIX_C_SOURCE 200809L
#include <errno.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include <pgrp.h>

int main(int argc, char **argv)
{
    pgrp_pid_t ours = pgrp_getpgrp();
    int in_foreground = pgrp_tcgetpgrp(STDIN_FILENO) == ours, status;
    pid_t job;

    if (argc < 2)
        return fputs("usage: launcher COMMAND [ARGUMENTS...]\n", stderr), 2;
    if ((job = fork()) == -1)
        return perror("fork"), 1;

    /* Both processes do this, because either may run first. In the child, `job` is 0. */
    if (pgrp_ensure_group(job, 0) == -1)
        fprintf(stderr, "launcher: %s\n", pgrp_explain_setpgid(job, 0, errno));
    if (job == 0) {
        if (in_foreground)
            pgrp_set_foreground(STDIN_FILENO, getpid());
        execvp(argv[1], argv + 1);
        perror(argv[1]);
        _exit(127);
    }

    if (waitpid(job, &status, 0) == -1)
        return perror("waitpid"), 1;
    /* We are in the background now, where a plain tcsetpgrp would stop us. */
    if (in_foreground)
        pgrp_set_foreground(STDIN_FILENO, ours);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
