/* <pgrp/job.h> in a busy caller: one with threads, handlers, a debugger, or no descriptor to spare. */

#include "../job-support.h"

#include <pthread.h>
#include <sched.h>
#include <sys/ptrace.h>

static void say_ready(void)
{
    CHECK(write(1, "\n", 1) == 1);
}

/* A stop would make this call fail with EINTR. */
static int await_sigterm(void)
{
    sigset_t term;

    CHECK(sigemptyset(&term) == 0 && sigaddset(&term, SIGTERM) == 0 && sigprocmask(SIG_BLOCK, &term, NULL) == 0);
    say_ready();
    return sigwaitinfo(&term, NULL) == SIGTERM ? 7 : 1;
}

static void *start_an_escapee(void *unused)
{
    if (spawn() == 0)
        CHECK(setsid() > 0), say_ready();
    stay();
    return unused;
}

static void *idle(void *unused)
{
    stay();
    return unused;
}

static void *leave_an_escapee(void *unused)
{
    if (spawn() == 0)
        CHECK(setsid() > 0), say_ready(), stay();
    CHECK(read(0, &(char){0}, 1) == 1);
    /* This is no synchronisation. It spreads the exit over the time that a search takes. */
    usleep((useconds_t)(getpid() % 16 * 200));
    return unused;
}

/* Its last thread exits soon after a byte comes, and the first thread is then given its child. */
static void lose_a_thread(void)
{
    for (int count = 0; count < 200; count++)
        CHECK(pthread_create(&(pthread_t){0}, NULL, idle, NULL) == 0);
    CHECK(pthread_create(&(pthread_t){0}, NULL, leave_an_escapee, NULL) == 0);
    stay();
}

__attribute__((constructor)) static void play_the_role(void)
{
    const char *role = getenv("JOB_ROLE");

    if (!role)
        return;
    if (strcmp(role, "awaits SIGTERM") == 0)
        _exit(await_sigterm());
    if (strcmp(role, "loses a thread") == 0)
        lose_a_thread();
    /* The rest are deaf, and have a second thread whose child leaves the session. */
    signal(SIGTERM, SIG_IGN);
    CHECK(pthread_create(&(pthread_t){0}, NULL, start_an_escapee, NULL) == 0);
    stay();
}

static pgrp_job *start_ready(const char *role)
{
    pgrp_job *job = start_self(role, 0);

    hear("\n");
    return job;
}

static void is_ended(pgrp_job *job)
{
    GIVES(pgrp_job_end(job, 0), 0);
    CHECK(!has_survivor() && close(input) == 0 && close(output) == 0);
    pgrp_job_free(job);
}

static void await_state(pid_t id, char state)
{
    while (state_of(id) != state)
        sched_yield();
}

static void the_first_signal_is_all_that_a_job_notices(void)
{
    for (int round = 0; round < 10; round++) {
        pgrp_job *job = start_ready("awaits SIGTERM");

        await_state(pgrp_job_id(job), 'S');
        GIVES(pgrp_job_end(job, INT_MAX), 0);
        CHECK(exit_code(status_from(job)) == 7);
    }
}

static void a_child_that_passes_from_thread_to_thread_is_found(void)
{
    for (int round = 0; round < 10 * setting("PGRP_TEST_ROUNDS", 1); round++) {
        pgrp_job *job = start_ready("loses a thread");

        CHECK(write(input, "", 1) == 1);
        is_ended(job);
    }
}

static volatile sig_atomic_t watched, was_found_stopped;

static void look_at_the_job(int number)
{
    siginfo_t news = {.si_code = 0};
    int saved = errno;

    /* SIGKILL takes a process out of its stop at once. */
    if (number == SIGCHLD && watched && waitid(P_PID, (id_t)watched, &news, WSTOPPED | WNOHANG | WNOWAIT) == 0)
        was_found_stopped |= news.si_code == CLD_STOPPED;
    errno = saved;
}

static void no_handler_runs_while_the_job_is_stopped(void)
{
    signal(SIGCHLD, look_at_the_job);
    for (int round = 0; round < 10; round++) {
        pgrp_job *job = start_ready("deaf");

        watched = pgrp_job_id(job);
        is_ended(job);
    }
    CHECK(!was_found_stopped);
}

static int has_returned;

static void *end_with_a_cancellation_pending(void *job)
{
    CHECK(pthread_cancel(pthread_self()) == 0);
    has_returned = pgrp_job_processes(job, NULL, 0) == 2 && pgrp_job_end(job, 5) == 0;
    pthread_testcancel();
    return NULL;
}

static void *wait_for_ever(void *job)
{
    pgrp_job_wait(job, -1, NULL);
    return NULL;
}

static void only_wait_is_a_cancellation_point(void)
{
    pgrp_job *job = start_ready("deaf");
    pthread_t thread;
    void *result;

    CHECK(pthread_create(&thread, NULL, wait_for_ever, job) == 0 && pthread_cancel(thread) == 0);
    CHECK(pthread_join(thread, &result) == 0 && result == PTHREAD_CANCELED);
    CHECK(pthread_create(&thread, NULL, end_with_a_cancellation_pending, job) == 0);
    CHECK(pthread_join(thread, &result) == 0 && result == PTHREAD_CANCELED && has_returned && !has_survivor());
    is_ended(job);
}

static void *end_a_job_without_main(void *unused)
{
    await_state(getpid(), 'Z');
    is_ended(start_ready("deaf"));
    _exit(0);
    return unused;
}

static void end_works_after_the_main_thread_has_exited(void)
{
    CHECK(pthread_create(&(pthread_t){0}, NULL, end_a_job_without_main, NULL) == 0);
    pthread_exit(NULL);
}

static void descriptors_are_held_only_while_there_are_plenty_and_the_job_lives(void)
{
    pgrp_job *job = start_ready("deaf");
    int before = count_descriptors();

    CHECK(pgrp_job_processes(job, NULL, 0) == 2 && count_descriptors() == before + setting("KEEPS_THE_GROUP", 0));
    CHECK(pgrp_job_ask_to_end(job, SIGTERM) == 0 && count_descriptors() == before + setting("KEEPS_THE_GROUP", 0));
    CHECK(pgrp_job_end(job, 0) == 0 && count_descriptors() == before);

    job = start_ready("deaf");
    leave_free_descriptors(8);
    before = count_descriptors();
    CHECK(pgrp_job_ask_to_end(job, SIGTERM) == 0 && count_descriptors() == before);
    is_ended(job);
}

static volatile sig_atomic_t exits_heard_of;

static void count_an_exit(int number)
{
    exits_heard_of += number == SIGCHLD;
}

static void a_job_is_ended_with_no_free_descriptor(void)
{
    pgrp_job *job = start_ready("deaf");

    signal(SIGCHLD, count_an_exit);
    leave_free_descriptors(0);
#ifndef SPARE_GROUPS
    /* The posix backend makes no child of its own. */
    FAILS(pgrp_job_processes(job, NULL, 0), EMFILE);
    CHECK(close(getdtablesize() - 1) == 0);
#endif
    GIVES(pgrp_job_processes(job, NULL, 0), 2);
    CHECK(exits_heard_of == 0);
    is_ended(job);
    FAILS(waitpid(-1, NULL, WNOHANG | __WALL), ECHILD);
}

static int trace(int id, int unused)
{
    (void)unused;
    return (int)ptrace(PTRACE_SEIZE, id, NULL, NULL);
}

/* The debugger hears of the exit first, and the parent only when the debugger lets go. */
static void the_status_comes_when_a_debugger_lets_go_of_the_leader(void)
{
    pgrp_job *job = start("echo; exec cat", 0);
    struct puppet debugger = new_puppet();

    hear("\n");
    if (ask(debugger, trace, pgrp_job_id(job), 0) != 0)
        skip("this system lets no process trace its sibling");
    GIVES(pgrp_job_signal(job, SIGKILL), 0);
    await_state(pgrp_job_id(job), 'Z');
    FAILS(pgrp_job_wait(job, 0, NULL), ETIMEDOUT);
    CHECK(close(debugger.requests) == 0 && fatal_signal(status_from(job)) == SIGKILL);
}

const struct test_case cases[] = {
    CASE(the_first_signal_is_all_that_a_job_notices),
    CASE(a_child_that_passes_from_thread_to_thread_is_found),
    CASE(no_handler_runs_while_the_job_is_stopped),
    CASE(only_wait_is_a_cancellation_point),
    CASE(end_works_after_the_main_thread_has_exited),
    CASE(descriptors_are_held_only_while_there_are_plenty_and_the_job_lives),
    CASE(a_job_is_ended_with_no_free_descriptor),
    CASE(the_status_comes_when_a_debugger_lets_go_of_the_leader),
    {NULL, NULL},
};
