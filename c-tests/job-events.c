/* Asking a job to end, and giving it a terminal of its own, on any Unix. job-contract.c has the
 * descriptor. */

#include "job-support.h"

static void note_signal(int number)
{
    CHECK(write(1, number == SIGTERM ? "T" : "H", 1) == 1);
}

/* The leader dies of SIGHUP. Its child, in another session, notes each signal and lives on. */
__attribute__((constructor)) static void play_the_role(void)
{
    struct sigaction noting = {.sa_handler = note_signal};

    if (!getenv("JOB_ROLE"))
        return;
    if (spawn() == 0)
        CHECK(setsid() > 0 && !sigaction(SIGHUP, &noting, NULL) && !sigaction(SIGTERM, &noting, NULL) && write(1, "\n", 1) == 1);
    stay();
}

static void asking_remembers_the_descendants_and_end_adds_no_sigterm(void)
{
    pgrp_job *job;

    needs_a_listing();
    job = start_self("has an escapee", 0);
    hear("\n");
    GIVES(pgrp_job_ask_to_end(job, SIGHUP), 0);
    hear("H");
    CHECK(fatal_signal(status_from(job)) == SIGHUP && has_survivor());
    GIVES(pgrp_job_end(job, 50), 0);
    CHECK(!has_survivor());
    await_silence();
}

static void asking_wakes_a_stopped_job_with_the_chosen_signal(void)
{
    pgrp_job *job = start("trap 'exit 7' INT; echo; kill -STOP $$; read word", 0);
    siginfo_t stop;

    hear("\n");
    CHECK(waitid(P_PID, (id_t)pgrp_job_id(job), &stop, WSTOPPED | WNOWAIT) == 0);
    GIVES(pgrp_job_ask_to_end(job, SIGINT), 0);
    CHECK(exit_code(status_from(job)) == 7);
}

static void a_refused_request_or_a_probe_leaves_end_its_sigterm(void)
{
    pgrp_job *job = start("exec cat", 0);

    FAILS(pgrp_job_ask_to_end(job, 12345), EINVAL);
#ifdef XNU
    FAILS(pgrp_job_ask_to_end(job, 32), EINVAL);
#endif
    GIVES(pgrp_job_ask_to_end(job, 0), 0);
    GIVES(pgrp_job_end(job, INT_MAX), 0);
    CHECK(fatal_signal(status_from(job)) == SIGTERM);
}

static void a_probe_does_not_wake_a_stopped_job(void)
{
    pgrp_job *job = start("echo; kill -STOP $$; read word", 0);
    siginfo_t stop;

    hear("\n");
    CHECK(waitid(P_PID, (id_t)pgrp_job_id(job), &stop, WSTOPPED | WNOWAIT) == 0);
    GIVES(pgrp_job_ask_to_end(job, 0), 0);
    CHECK(pgrp_job_processes(job, NULL, 0) == 1 || errno == ENOTSUP);
    stop.si_code = 0;
    CHECK(waitid(P_PID, (id_t)pgrp_job_id(job), &stop, WSTOPPED | WNOWAIT | WNOHANG) == 0 && stop.si_code == CLD_STOPPED);
    GIVES(pgrp_job_end(job, 0), 0);
}

static void end_reaches_what_processes_found_before_the_leader_went(void)
{
    pgrp_pid_t ids[2] = {0};
    pgrp_job *job;

    needs_a_listing();
    job = start_self("has an escapee", 0);
    hear("\n");
    GIVES(pgrp_job_processes(job, ids, 1), 2);
    CHECK(ids[0] > 0 && ids[1] == 0);
    GIVES(pgrp_job_signal_leader(job, SIGHUP), 0);
    CHECK(fatal_signal(status_from(job)) == SIGHUP);
    GIVES(pgrp_job_processes(job, ids, 2), 1);
    /* This is the first signal that the escapee notes. */
    GIVES(pgrp_job_ask_to_end(job, SIGTERM), 0);
    hear("T");
    GIVES(pgrp_job_end(job, 0), 0);
    CHECK(fatal_signal(status_from(job)) == SIGHUP);
    await_silence();
}

static void ignored_signals_are_kept_only_on_request(void)
{
    static const unsigned flags[] = {0, PGRP_JOB_SESSION, PGRP_JOB_FOREGROUND};
    char *script = "kill -HUP $$; kill -TSTP $$; kill -USR1 $$";

    signal(SIGHUP, SIG_IGN), signal(SIGTSTP, SIG_IGN), signal(SIGUSR1, note_signal);
    for (int at = 0; at < 3; at++) {
        CHECK(fatal_signal(status_from(start(script, flags[at]))) == SIGHUP);
        CHECK(fatal_signal(status_from(start(script, flags[at] | PGRP_JOB_KEEP_IGNORED))) == SIGUSR1);
    }
}

static void an_adopted_zombie_has_a_ready_descriptor(void)
{
    struct puppet leader = new_leader();
    siginfo_t exit;
    pgrp_job *job;

    CHECK(close(leader.requests) == 0 && waitid(P_PID, (id_t)leader.pid, &exit, WEXITED | WNOWAIT) == 0);
    CHECK((job = pgrp_job_adopt(leader.pid)) && status_from(job) == 0);
    CHECK(HAS_AN_EXIT_EVENT ? becomes_ready(pgrp_job_descriptor(job), 0) : pgrp_job_descriptor(job) == -1);
}

static pgrp_job *start_on(int terminal, char *script)
{
    int ends[2];
    pgrp_job *job;

    new_pipe(ends);
    job = pgrp_job_spawn((char *[]){"sh", "-c", script, NULL}, NULL, NULL, (int[]){terminal, ends[1], -1}, PGRP_JOB_TERMINAL);
    output = ends[0];
    CHECK(close(ends[1]) == 0);
    return job;
}

static void a_job_has_a_terminal_of_its_own(void)
{
    struct terminal terminal = new_terminal();
    int slave = open(terminal.path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    pgrp_job *job = start_on(slave, "read word </dev/tty; echo $word; exec cat");

    turn_off_echo(slave);
    CHECK(job && !has_terminal() && write(terminal.master, "typed\n", 6) == 6);
    hear("typed\n");
    CHECK(!OTHER_SESSIONS_ARE_VISIBLE || getsid(pgrp_job_id(job)) == pgrp_job_id(job));
    REFUSES(start_on(slave, "exit 0"), EPERM);
    CHECK(write(terminal.master, "\003", 1) == 1 && fatal_signal(status_from(job)) == SIGINT);
    pgrp_job_free(job);
    CHECK(!has_child());
}

static void a_terminal_job_needs_a_terminal(void)
{
    int ends[2], null = open("/dev/null", O_RDWR);

    new_pipe(ends);
    REFUSES(start_on(ends[0], "exit 0"), ENOTTY);
    REFUSES(start_on(null, "exit 0"), ENOTTY);
    CHECK(dup2(null, 0) == 0);
    REFUSES(start_on(-1, "exit 0"), ENOTTY);
    CHECK(!has_child());
}

static void two_free_descriptors_are_enough_for_the_descriptor(void)
{
    int has_an_event = HAS_AN_EXIT_EVENT;
    pgrp_job *job;

    leave_free_descriptors(2);
    CHECK((job = pgrp_job_spawn((char *[]){"true", NULL}, NULL, NULL, NULL, 0)));
    CHECK(has_an_event ? becomes_ready(pgrp_job_descriptor(job), -1) : status_from(job) == 0);
}

const struct test_case cases[] = {
    CASE(asking_remembers_the_descendants_and_end_adds_no_sigterm),
    CASE(asking_wakes_a_stopped_job_with_the_chosen_signal),
    CASE(a_refused_request_or_a_probe_leaves_end_its_sigterm),
    CASE(a_probe_does_not_wake_a_stopped_job),
    CASE(end_reaches_what_processes_found_before_the_leader_went),
    CASE(ignored_signals_are_kept_only_on_request),
    CASE(an_adopted_zombie_has_a_ready_descriptor),
    CASE(a_job_has_a_terminal_of_its_own),
    CASE(a_terminal_job_needs_a_terminal),
    CASE(two_free_descriptors_are_enough_for_the_descriptor),
    {NULL, NULL},
};
