/* Jobs that misbehave at random, in a PID namespace where each ID is given out again at once.
 * PGRP_TEST_SEED and PGRP_TEST_ROUNDS vary it. */

#include "../harness.h"

#include <pgrp/job.h>
#include <poll.h>
#include <sched.h>
#include <sys/mount.h>

enum { IGNORES_TERM = 1, NEW_GROUP = 2, NEW_SESSION = 4, STOPS = 8, HAS_CHILDREN = 16, HABITS = 32 };

static _Noreturn void stay(void)
{
    for (;;)
        pause();
}

/* A job is this program again. Each process says when it is ready, and keeps its output open. */
static void misbehave(int depth)
{
    int habits = rand() % HABITS;

    if (habits & IGNORES_TERM)
        signal(SIGTERM, SIG_IGN);
    if (depth > 0 && !getenv("STAYS") && (habits & (NEW_GROUP | NEW_SESSION)))
        CHECK(habits & NEW_SESSION ? setsid() > 0 : setpgid(0, 0) == 0);
    for (int count = depth < 2 && (habits & HAS_CHILDREN) ? 2 : depth == 0; count > 0; count--) {
        int ready[2], seed = rand();
        char byte;

        new_pipe(ready);
        if (spawn() == 0) {
            dup2(ready[1], 0);
            srand((unsigned)seed);
            misbehave(depth + 1);
            stay();
        }
        CHECK(read(ready[0], &byte, 1) == 1);
    }
    CHECK(write(depth == 0, "", 1) == 1);
    if (depth == 0 && getenv("STAYS"))
        _exit(0);
    /* With its leader gone, a group that has a stopped member is hung up. */
    if ((habits & STOPS) && !getenv("STAYS"))
        raise(SIGSTOP);
}

__attribute__((constructor)) static void be_a_job(void)
{
    if (getenv("JOB_SEED")) {
        srand((unsigned)atoi(getenv("JOB_SEED")));
        misbehave(0);
        stay();
    }
}

static int setting(const char *name, int otherwise)
{
    return getenv(name) ? atoi(getenv(name)) : otherwise;
}

/* It leads a group, and is our child, as the job's leader was. */
static struct puppet stranger_with_id(pid_t id)
{
    int last = open("/proc/sys/kernel/ns_last_pid", O_WRONLY);
    struct puppet stranger;

    CHECK(dprintf(last, "%d", id - 1) > 0 && close(last) == 0);
    stranger = new_leader();
    CHECK(stranger.pid == id);
    return stranger;
}

static void spare_a_stranger(pgrp_job *job)
{
    struct puppet stranger = stranger_with_id(pgrp_job_id(job));

    FAILS(pgrp_job_signal(job, SIGKILL), ESRCH);
    GIVES(pgrp_job_is_running(job), 0);
    GIVES(pgrp_job_end(job, 0), 0);
    pgrp_job_free(job);
    GIVES(ask(stranger, do_nothing, 0, 0), 0);
    CHECK(close(stranger.requests) == 0 && close(stranger.replies) == 0 && status_of(stranger.pid) == 0);
}

/* Its leader has been reaped. If that leaves no proof, nothing is signalled. */
static void end_without_a_leader(pgrp_job *job, int output)
{
    if (setting("KEEPS_THE_GROUP", 0)) {
        GIVES(pgrp_job_end(job, 1), 0);
        return;
    }
    FAILS(pgrp_job_signal(job, SIGKILL), ECHILD);
    FAILS(pgrp_job_end(job, 0), ECHILD);
    CHECK(poll(&(struct pollfd){output, POLLIN, 0}, 1, 0) == 0 && killpg(pgrp_job_id(job), SIGKILL) == 0);
    CHECK(poll(&(struct pollfd){output, POLLIN, 0}, 1, -1) == 1);
}

static void one_job(void)
{
    int leader_exits = rand() % 3 == 0, runtime_reaps = rand() % 2, ends[2];
    char seed[32], byte, *variables[] = {seed, leader_exits ? "STAYS=1" : NULL, NULL};
    pgrp_job *job;
    pid_t id, orphan;

    snprintf(seed, sizeof seed, "JOB_SEED=%d", rand());
    new_pipe(ends);
    job = pgrp_job_spawn((char *[]){"/proc/self/exe", NULL}, variables, NULL, (int[]){-1, ends[1], -1},
                         rand() % 4 ? 0 : PGRP_JOB_SESSION);
    CHECK(job && close(ends[1]) == 0 && read(ends[0], &byte, 1) == 1);
    id = pgrp_job_id(job);
    if (leader_exits)
        GIVES(pgrp_job_wait(job, -1, NULL), 0);
    GIVES(pgrp_job_is_running(job), 1);

    if (leader_exits && runtime_reaps)
        status_of(id), end_without_a_leader(job, ends[0]);
    else
        GIVES(pgrp_job_end(job, rand() % 3), 0);
    CHECK(poll(&(struct pollfd){ends[0], POLLIN, 0}, 1, 0) == 1 && close(ends[0]) == 0);

    if (!runtime_reaps) {
        GIVES(pgrp_job_is_running(job), 0);
        pgrp_job_free(job);
    }
    /* We are process 1, so the rest are ours to reap. This would hang on one that lived. */
    while ((orphan = wait(NULL)) > 0)
        CHECK(runtime_reaps || orphan != id);
    if (runtime_reaps)
        spare_a_stranger(job);
}

static void run_jobs(void)
{
    int first_free = 99;

    if (unshare(CLONE_NEWNS) || mount("", "/", "", MS_REC | MS_PRIVATE, "") || mount("proc", "/proc", "proc", 0, ""))
        skip("cannot mount /proc for a PID namespace");
    while (fcntl(first_free - 1, F_GETFD) == -1)
        first_free--;
    CHECK(setsid() == 1);
    srand((unsigned)setting("PGRP_TEST_SEED", 1980));
    for (int count = 0; count < 150 * setting("PGRP_TEST_ROUNDS", 4); count++)
        one_job();
    for (int fd = first_free; fd < 99; fd++)
        FAILS(fcntl(fd, F_GETFD), EBADF);
}

static void no_stranger_is_signalled_and_no_member_survives(void)
{
    /* Process 1 ignores its own alarm. A longer run gets a longer limit. */
    alarm(TIME_LIMIT * (unsigned)setting("PGRP_TEST_ROUNDS", 4));
    in_pid_namespace(run_jobs);
}

const struct test_case cases[] = {
    CASE(no_stranger_is_signalled_and_no_member_survives),
    {NULL, NULL},
};
