/* What <pgrp/job.h> promises alike on Unix and on Windows. */

#ifdef _WIN32
#include "windows/job-support.h"
#else
#include "job-support.h"
#endif

enum { KILL = 9, LONG_ENOUGH = 60000 };

/* "waits" exits with 3 when its input ends. "orphans" leaves a child that waits, and "has a child"
 * waits beside one. */
__attribute__((constructor)) static void play_the_role(void)
{
    const char *role = getenv("JOB_ROLE");
    char byte;

    if (!role)
        return;
    if (strcmp(role, "orphans") == 0 && !go_on_in_a_child("waits"))
        _exit(0);
    if (strcmp(role, "has a child") == 0 && !go_on_in_a_child("waits"))
        _exit(read(0, &byte, 1) != 0);
    CHECK(write(1, "\n", 1) == 1 && read(0, &byte, 1) == 0);
    _exit(3);
}

static pgrp_job *start_ready(const char *role, unsigned flags)
{
    pgrp_job *job = start_self(role, flags);

    hear("\n");
    return job;
}

static void wait_times_out_and_then_keeps_the_status(void)
{
    pgrp_job *job = start_ready("waits", 0);

    FAILS(pgrp_job_wait(job, 0, NULL), ETIMEDOUT);
    FAILS(pgrp_job_wait(job, 20, NULL), ETIMEDOUT);
    GIVES(pgrp_job_is_running(job), 1);
    GIVES(pgrp_job_signal(job, 0), 0);
    CHECK(close(input) == 0);
    GIVES(pgrp_job_wait(job, LONG_ENOUGH, NULL), 0);
    CHECK(exit_code(status_from(job)) == 3 && exit_code(status_from(job)) == 3);
    GIVES(pgrp_job_is_running(job), 0);
    FAILS(pgrp_job_signal(job, KILL), ESRCH);
    GIVES(pgrp_job_ask_to_end(job, SIGTERM), 0);
    GIVES(pgrp_job_end(job, INT_MAX), 0);
    CHECK(exit_code(status_from(job)) == 3);
    pgrp_job_free(job);
}

static void an_orphan_keeps_the_job_running_until_it_is_ended(void)
{
    static const unsigned flags[] = {0, PGRP_JOB_SESSION, PGRP_JOB_FOREGROUND};

    for (int at = 0; at < 3; at++) {
        pgrp_job *job = start_ready("orphans", flags[at]);

        CHECK(status_from(job) == 0 && has_survivor());
        GIVES(pgrp_job_is_running(job), 1);
        GIVES(pgrp_job_end(job, 30), 0);
        CHECK(!has_survivor() && status_from(job) == 0);
        GIVES(pgrp_job_is_running(job), 0);
        pgrp_job_free(job);
    }
}

static void free_kills_nothing(void)
{
    pgrp_job_free(start_ready("waits", 0));
    CHECK(has_survivor() && close(input) == 0);
    await_silence();
}

static void processes_names_what_lives_and_end_still_reaches_it(void)
{
    pgrp_pid_t ids[3] = {0};
    pgrp_job *job;

    needs_a_listing();
    job = start_ready("waits", 0);
    GIVES(pgrp_job_processes(job, ids, 3), 1);
    CHECK(ids[0] == pgrp_job_id(job) && ids[1] == 0);

    job = start_ready("orphans", PGRP_JOB_KEEP_IGNORED);
    CHECK(status_from(job) == 0);
    GIVES(pgrp_job_processes(job, NULL, 0), 1);
    GIVES(pgrp_job_processes(job, ids + 1, 1), 1);
    CHECK(ids[1] > 0 && ids[1] != pgrp_job_id(job) && ids[2] == 0 && has_survivor());
    GIVES(pgrp_job_end(job, 30), 0);
    CHECK(!has_survivor());
    GIVES(pgrp_job_processes(job, ids, 3), 0);
}

static void the_leader_can_be_signalled_alone(void)
{
    pgrp_job *job = start_ready("has a child", 0);

    GIVES(pgrp_job_signal_leader(job, 0), 0);
    GIVES(pgrp_job_signal_leader(job, KILL), 0);
    CHECK(was_killed(status_from(job)));
    FAILS(pgrp_job_signal_leader(job, 0), ESRCH);
    FAILS(pgrp_job_signal_leader(job, KILL), ESRCH);
    GIVES(pgrp_job_is_running(job), 1);
    CHECK(has_survivor() && close(input) == 0);
    await_silence();
}

static intptr_t descriptor_of(pgrp_job *job)
{
    int has_an_event = HAS_AN_EXIT_EVENT;
    intptr_t descriptor = pgrp_job_descriptor(job);

    CHECK(has_an_event ? descriptor != -1 : descriptor == -1 && errno == ENOTSUP);
    return descriptor;
}

static void the_descriptor_is_ready_when_wait_is_and_stays_so(void)
{
    for (int round = 0; round < 10; round++) {
        pgrp_job *job = start_ready("waits", 0);
        intptr_t descriptor = descriptor_of(job);
        int status;

        if (descriptor == -1)
            return;
        CHECK(!becomes_ready(descriptor, round ? 0 : 20) && !is_inherited(descriptor));
        GIVES(pgrp_job_ask_to_end(job, KILL), 0);
        CHECK(becomes_ready(descriptor, LONG_ENOUGH));
        GIVES(pgrp_job_wait(job, 0, &status), 0);
        CHECK(was_killed(status) && becomes_ready(descriptor, 0));
        GIVES(pgrp_job_end(job, 0), 0);
        CHECK(pgrp_job_descriptor(job) == descriptor && becomes_ready(descriptor, 0));
        pgrp_job_free(job);
        CHECK(close(input) == 0 && close(output) == 0);
    }
}

static void a_descriptor_that_is_asked_for_late_is_ready(void)
{
    pgrp_job *job = start_ready("waits", 0);

    CHECK(close(input) == 0 && exit_code(status_from(job)) == 3 && pgrp_job_end(job, 0) == 0);
    CHECK(!HAS_AN_EXIT_EVENT || becomes_ready(descriptor_of(job), 0));
}

static void bad_input_changes_nothing(void)
{
    char *words[] = {own_path, NULL};
    pgrp_job *job = start_ready("waits", 0);

    FAILS(pgrp_job_signal(job, 12345), EINVAL);
    FAILS(pgrp_job_ask_to_end(job, 12345), EINVAL);
    FAILS(pgrp_job_ask_to_end(job, -1), EINVAL);
    FAILS(pgrp_job_end(job, -1), EINVAL);
    FAILS(pgrp_job_ask_to_end(NULL, KILL), EINVAL);
    FAILS(pgrp_job_descriptor(NULL), EINVAL);
    FAILS(pgrp_job_signal_leader(NULL, 0), EINVAL);
    CHECK(pgrp_job_signal_leader(job, 12345) == -1);
    FAILS(pgrp_job_processes(NULL, NULL, 0), EINVAL);
    FAILS(pgrp_job_processes(job, NULL, 1), EINVAL);
    FAILS(pgrp_job_processes(job, &(pgrp_pid_t){0}, -1), EINVAL);
    CHECK(has_survivor() && close(input) == 0 && exit_code(status_from(job)) == 3);

    REFUSES(pgrp_job_spawn(NULL, NULL, NULL, NULL, 0), EINVAL);
    REFUSES(pgrp_job_spawn(words + 1, NULL, NULL, NULL, 0), EINVAL);
    REFUSES(pgrp_job_spawn(words, NULL, NULL, NULL, 16), EINVAL);
    REFUSES(pgrp_job_spawn(words, NULL, NULL, NULL, PGRP_JOB_SESSION | PGRP_JOB_FOREGROUND), EINVAL);
    REFUSES(pgrp_job_spawn(words, NULL, NULL, NULL, PGRP_JOB_TERMINAL | PGRP_JOB_FOREGROUND), EINVAL);
    REFUSES(pgrp_job_spawn(words, NULL, NULL, NULL, PGRP_JOB_TERMINAL | PGRP_JOB_SESSION), EINVAL);
    REFUSES(pgrp_job_spawn(words, NULL, NULL, (int[]){-1, 250, -1}, 0), EBADF);
    REFUSES(pgrp_job_spawn(words, NULL, NULL, (int[]){-2, -1, -1}, 0), EBADF);
    REFUSES(pgrp_job_spawn(words, NULL, "/no/such/directory", NULL, 0), ENOENT);
    REFUSES(pgrp_job_spawn((char *[]){"no-such-command", NULL}, NULL, NULL, NULL, 0), ENOENT);
    REFUSES(pgrp_job_spawn((char *[]){"", NULL}, NULL, NULL, NULL, 0), ENOENT);
    REFUSES(pgrp_job_adopt(1), EINVAL);
    REFUSES(pgrp_job_adopt(-5), EINVAL);
}

const struct test_case cases[] = {
    CASE(wait_times_out_and_then_keeps_the_status),
    CASE(an_orphan_keeps_the_job_running_until_it_is_ended),
    CASE(free_kills_nothing),
    CASE(processes_names_what_lives_and_end_still_reaches_it),
    CASE(the_leader_can_be_signalled_alone),
    CASE(the_descriptor_is_ready_when_wait_is_and_stays_so),
    CASE(a_descriptor_that_is_asked_for_late_is_ready),
    CASE(bad_input_changes_nothing),
    {NULL, NULL},
};
