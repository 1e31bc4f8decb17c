/* Runs a command as a foreground job: in its own group, with the terminal if we have it.
 * ^Z stops both, and `bg` and `fg` then work as they do for any other program.
 *
 *     cc launcher.c $(pkg-config --cflags --libs pgrp) -o launcher && ./launcher vi */

#include <stdio.h>
#include <sys/wait.h>

#include <pgrp/job.h>

int main(int argc, char **argv)
{
    pgrp_job *job;
    int status;

    if (argc < 2)
        return fputs("usage: launcher COMMAND [ARGUMENTS...]\n", stderr), 2;
    if (!(job = pgrp_job_spawn(argv + 1, NULL, NULL, NULL, PGRP_JOB_FOREGROUND)))
        return perror(argv[1]), 127;
    if (pgrp_job_wait(job, -1, &status) == -1)
        return perror("launcher"), 1;
    pgrp_job_free(job);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
