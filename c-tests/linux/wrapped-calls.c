/* Sanitizers and Android's runtime wrap libc's calls, and keep records in memory that a new child
 * shares. This wraps those that a child would want, and fails if a job's child makes one. */

#define _GNU_SOURCE
#include <pgrp/job.h>
#include <signal.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

static const char *volatile wrapped_call;

int sigaction(int number, const struct sigaction *action, struct sigaction *old)
{
    (void)number, (void)action, (void)old;
    wrapped_call = __func__;
    return 0;
}

int dup2(int source, int target)
{
    wrapped_call = __func__;
    return (int)syscall(SYS_dup3, source, target, 0);
}

int execve(const char *path, char *const *words, char *const *variables)
{
    wrapped_call = __func__;
    return (int)syscall(SYS_execve, path, words, variables);
}

int main(void)
{
    pgrp_job *job = pgrp_job_spawn((char *[]){"true", NULL}, environ, "/", (int[]){-1, 2, 1}, 0);
    int status = -1;

    if (wrapped_call)
        printf("the child called %s\n", wrapped_call);
    return !job || pgrp_job_wait(job, -1, &status) != 0 || status != 0 || wrapped_call;
}
