/* usage: jobs HEAP-MIB ROUNDS
 *
 * Prints, for each round, the time of a job from spawn to free over that of posix_spawn and waitpid. */

#define _GNU_SOURCE
#include <pgrp/job.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static char *words[] = {"/bin/true", NULL};
char *volatile heap;

static double seconds_for(int is_job)
{
    struct timespec start, end;
    int status = -1;
    pid_t child;

    clock_gettime(CLOCK_MONOTONIC, &start);
    if (is_job) {
        pgrp_job *job = pgrp_job_spawn(words, NULL, NULL, NULL, 0);

        pgrp_job_wait(job, -1, &status);
        pgrp_job_free(job);
    } else if (posix_spawnp(&child, words[0], NULL, NULL, words, environ) == 0) {
        waitpid(child, &status, 0);
    }
    clock_gettime(CLOCK_MONOTONIC, &end);
    if (status != 0)
        exit(1);
    return (double)(end.tv_sec - start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec) / 1e9;
}

int main(int argc, char **argv)
{
    size_t size = argc == 3 ? (size_t)atoi(argv[1]) << 20 : 0;

    heap = memset(malloc(size + 1), 1, size);
    for (int round = 0; argc == 3 && round < atoi(argv[2]); round++) {
        double times[2];

        times[round % 2] = seconds_for(round % 2);
        times[!(round % 2)] = seconds_for(!(round % 2));
        printf("%f\n", times[1] / times[0]);
    }
    return 0;
}
