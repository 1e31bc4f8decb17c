/* Jobs that misbehave at random, in a PID namespace where each ID is given out again at once.
 * PGRP_TEST_SEED and PGRP_TEST_ROUNDS vary it. */

#include "../misbehaving.h"
#include "failing-calls.h"
#include "own-proc.h"
#include "refusing.h"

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
static void end_without_a_leader(pgrp_job *job)
{
    if (setting("KEEPS_THE_GROUP", 0)) {
        GIVES(pgrp_job_end(job, 1), 0);
        return;
    }
    FAILS(pgrp_job_signal(job, SIGKILL), ECHILD);
    FAILS(pgrp_job_end(job, 0), ECHILD);
    CHECK(has_survivor() && killpg(pgrp_job_id(job), SIGKILL) == 0);
    await_silence();
}

static void one_job(void)
{
    int leader_exits = rand() % 3 == 0, runtime_reaps = rand() % 2;
    pgrp_job *job = start_misbehaving(leader_exits);
    pid_t id = pgrp_job_id(job), orphan;

    if (leader_exits)
        GIVES(pgrp_job_wait(job, -1, NULL), 0);
    GIVES(pgrp_job_is_running(job), 1);

    if (leader_exits && runtime_reaps)
        status_of(id), end_without_a_leader(job);
    else
        GIVES(pgrp_job_end(job, rand() % 3), 0);
    CHECK(!has_survivor() && close(input) == 0 && close(output) == 0);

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

static int true_ends;

/* Any call may fail here, but none may give a false answer. */
static void one_job_among_failures(void)
{
    int leader_exits = rand() % 3 == 0, odds = 4 << rand() % 8, status = 0, is_running, signalled, ended, waited;
    pgrp_job *job = start_misbehaving(leader_exits), *brief;

    if (leader_exits)
        GIVES(pgrp_job_wait(job, -1, NULL), 0);
    failure_odds = odds;
    is_running = pgrp_job_is_running(job);
    signalled = pgrp_job_signal(job, 0) == 0 || errno != ESRCH;
    ended = pgrp_job_end(job, rand() % 3) == 0;
    failure_odds = 0;
    CHECK(is_running != 0 && signalled && !(ended && has_survivor()));
    true_ends += ended;

    failure_odds = odds;
    brief = pgrp_job_spawn((char *[]){"sh", "-c", "exit 3", NULL}, NULL, NULL, NULL, 0);
    waited = brief && pgrp_job_wait(brief, -1, &status) == 0;
    failure_odds = 0;
    CHECK(!waited || exit_code(status) == 3);
    pgrp_job_free(brief);

    /* We are process 1 and have reaped none of them, so each ID is still theirs or is free. */
    for (int at = 0; at < process_count; at++)
        kill(processes[at], SIGKILL);
    while (wait(NULL) > 0)
        continue;
    CHECK(close(input) == 0 && close(output) == 0);
    spare_a_stranger(job);
}

static void repeat(void (*run_one)(void), int count_in_a_round)
{
    int descriptors = count_descriptors();

    CHECK(setsid() == 1);
    srand((unsigned)setting("PGRP_TEST_SEED", 1980));
    for (int count = 0; count < count_in_a_round * setting("PGRP_TEST_ROUNDS", 4); count++)
        run_one();
    CHECK(count_descriptors() == descriptors);
}

static void run_jobs(void)
{
    mount_on_proc("proc", "");
    repeat(one_job, 100);
}

static void run_jobs_among_failures(void)
{
    mount_on_proc("proc", "");
    prepare_failing_calls();
    repeat(one_job_among_failures, 15);
    dprintf(1, "%d calls failed, and %d jobs were still ended\n", failures_made, true_ends);
    CHECK(failures_made > 0 && true_ends > 0);
}

static void refuse_newer_calls(void)
{
    refuse(SYS_pidfd_open), refuse(SYS_pidfd_send_signal), refuse(SYS_faccessat2);
}

/* One job starts before the refusals, and so may have a pidfd that it can no longer use. */
static void run_jobs_among_refusals(void)
{
    pgrp_job *jobs[3];

    mount_on_proc("proc", "");
    jobs[0] = start("exec cat", 0), jobs[1] = start("exec cat", 0);
    refuse_newer_calls();
    jobs[2] = start("exec cat", 0);
    GIVES(pgrp_job_end(jobs[0], INT_MAX), 0);
    CHECK(fatal_signal(status_from(jobs[0])) == SIGTERM);
    for (int at = 1; at < 3; at++) {
        pid_t id = pgrp_job_id(jobs[at]);
        struct puppet stranger;

        CHECK(kill(id, SIGKILL) == 0 && status_of(id) != 0);
        stranger = stranger_with_id(id);
        CHECK(pgrp_job_signal(jobs[at], SIGKILL) == -1 && pgrp_job_signal_leader(jobs[at], SIGKILL) == -1);
        CHECK(pgrp_job_end(jobs[at], 0) == 0 || errno == ECHILD);
        GIVES(ask(stranger, do_nothing, 0, 0), 0);
    }
}

static void as_process_1(void (*action)(void))
{
    /* Process 1 ignores its own alarm. A longer run gets a longer limit. */
    alarm(TIME_LIMIT * (unsigned)setting("PGRP_TEST_ROUNDS", 4));
    in_pid_namespace(action);
}

static void no_stranger_is_signalled_and_no_member_survives(void)
{
    as_process_1(run_jobs);
}

static void no_answer_is_false_when_system_calls_fail(void)
{
    as_process_1(run_jobs_among_failures);
}

static void a_refused_call_is_no_proof_of_an_id(void)
{
    as_process_1(run_jobs_among_refusals);
}

const struct test_case cases[] = {
    CASE(no_stranger_is_signalled_and_no_member_survives),
    CASE(no_answer_is_false_when_system_calls_fail),
    CASE(a_refused_call_is_no_proof_of_an_id),
    {NULL, NULL},
};
