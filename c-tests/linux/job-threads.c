/* Two threads run jobs while a third opens files. It is for ThreadSanitizer, which tracks descriptors. */

#include <fcntl.h>
#include <pgrp/job.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

enum { ROUNDS = 30 };

static void *run_jobs(void *unused)
{
    for (int round = 0; round < ROUNDS; round++) {
        pgrp_job *job = pgrp_job_spawn((char *[]){"sleep", "600", NULL}, NULL, NULL, NULL, 0);

        if (pgrp_job_processes(job, NULL, 0) != 1 || pgrp_job_end(job, 60000) || pgrp_job_wait(job, -1, NULL))
            exit(1);
        pgrp_job_free(job);
    }
    return unused;
}

int main(void)
{
    pthread_t first, second;

    alarm(120);
    if (pthread_create(&first, NULL, run_jobs, NULL) || pthread_create(&second, NULL, run_jobs, NULL))
        return 1;
    for (int round = 0; round < 100 * ROUNDS; round++)
        close(open("/dev/null", O_RDONLY | O_CLOEXEC));
    return pthread_join(first, NULL) || pthread_join(second, NULL);
}
