/* <pgrp/job.h> for an unlucky caller, on any Unix: each success must be true. */

#include "job-support.h"

#include <pthread.h>

#ifdef EMULATED
enum { ESCAPEES = 40, HAND_OVERS = 4 };
#else
enum { ESCAPEES = 600, HAND_OVERS = 6 };
#endif

static void say_ready(void)
{
    CHECK(write(1, "\n", 1) == 1);
}

/* Returns in a child that has done `move`. The parent goes on only after that. */
static int in_a_moved_child(action move, int first, int second)
{
    int moved[2];
    char byte;

    new_pipe(moved);
    if (spawn() == 0) {
        CHECK(move(first, second) != -1 && close(moved[0]) == 0 && close(moved[1]) == 0);
        return 1;
    }
    CHECK(close(moved[1]) == 0 && read(moved[0], &byte, 1) == 0 && close(moved[0]) == 0);
    return 0;
}

static int do_setpgid(int pid, int group)
{
    return setpgid(pid, group);
}

static void start_escapees(int count)
{
    while (count--)
        if (in_a_moved_child(do_setsid, 0, 0))
            stay();
}

static void fork_and_exit(int number)
{
    if (fork() != 0)
        _exit(number);
    /* If the test may not signal it, the orphan stops when the test does. */
    _exit(poll(&(struct pollfd){0, POLLIN, 0}, 1, -1));
}

__attribute__((constructor)) static void play_the_role(void)
{
    const char *role = getenv("JOB_ROLE");

    if (!role)
        return;
    if (strcmp(role, "hands over") == 0) {
        /* It stops when the test does, which closes its input. */
        signal(SIGTERM, SIG_IGN), say_ready();
        while (poll(&(struct pollfd){0, POLLIN, 0}, 1, 0) == 0)
            if (fork() > 0)
                _exit(0);
        _exit(0);
    } else if (strcmp(role, "deaf escapee") == 0) {
        signal(SIGTERM, SIG_IGN), start_escapees(1), signal(SIGTERM, SIG_DFL);
    } else if (strcmp(role, "many escapees") == 0) {
        start_escapees(ESCAPEES);
    } else if (strcmp(role, "escapee that leaves an orphan") == 0) {
        signal(SIGTERM, fork_and_exit), start_escapees(1), signal(SIGTERM, SIG_DFL);
    } else if (strcmp(role, "joins the caller") == 0) {
        if (in_a_moved_child(do_setpgid, 0, getpgid(getppid())))
            stay();
    } else if (strcmp(role, "has another group") == 0) {
        if (in_a_moved_child(do_setpgid, 0, 0))
            stay();
    } else if (strcmp(role, "leaves another group") == 0) {
        if (in_a_moved_child(do_setpgid, 0, 0))
            stay();
        say_ready(), _exit(0);
    }
    say_ready(), stay();
}

static pgrp_job *start_ready(const char *role, unsigned flags)
{
    pgrp_job *job = start_self(role, flags);

    hear("\n");
    return job;
}

static void is_ended(pgrp_job *job)
{
    GIVES(pgrp_job_end(job, 30), 0);
    CHECK(!has_survivor());
    GIVES(pgrp_job_is_running(job), 0);
    pgrp_job_free(job);
    CHECK(close(input) == 0 && close(output) == 0);
}

static void a_finished_job_reads_as_ended_and_needs_no_grace(void)
{
    pgrp_job *job = start("exit 3", 0);

    CHECK(exit_code(status_from(job)) == 3);
    GIVES(pgrp_job_is_running(job), 0);
    FAILS(pgrp_job_signal(job, SIGTERM), ESRCH);
    GIVES(pgrp_job_end(job, INT_MAX), 0);
    CHECK(exit_code(status_from(job)) == 3);
    pgrp_job_free(job);
    CHECK(!has_child());
}

static void a_member_outlives_the_leader(void)
{
    pgrp_job *job = start("exec 3<&0; cat <&3 & exit 0", 0);

    CHECK(status_from(job) == 0);
    GIVES(pgrp_job_is_running(job), 1);
    GIVES(pgrp_job_signal(job, 0), 0);
    GIVES(pgrp_job_end(job, INT_MAX), 0);
    CHECK(!has_survivor());
}

static void a_descendant_that_has_called_setsid_is_ended(void)
{
    needs_a_listing();
    is_ended(start_ready("deaf escapee", 0));
}

static void a_descendant_in_the_callers_own_group_is_ended(void)
{
    struct puppet bystander = new_puppet();

    needs_a_listing();
    is_ended(start_ready("joins the caller", 0));
    GIVES(ask(bystander, do_nothing, 0, 0), 0);
}

static void a_caller_in_a_descendants_group_is_not_signalled(void)
{
    pgrp_pid_t ids[2];
    pgrp_job *job;

    needs_a_listing();
    job = start_ready("has another group", 0);
    GIVES(pgrp_job_processes(job, ids, 2), 2);
    CHECK(setpgid(0, ids[ids[0] == pgrp_job_id(job)]) == 0);
    is_ended(job);
}

static void a_session_is_ended_after_its_leader_and_its_group(void)
{
    pgrp_job *job;

    needs_a_listing();
    job = start_ready("leaves another group", PGRP_JOB_SESSION);
    CHECK(status_from(job) == 0 && has_survivor());
    is_ended(job);
}

static void there_is_no_limit_on_descendants(void)
{
    pgrp_job *job;

    needs_a_listing();
    job = start_ready("many escapees", 0);
    leave_free_descriptors(8);
    is_ended(job);
}

/* Only a system that can hold the orphan's group may signal it. */
static void an_orphan_that_is_born_in_the_grace_is_ended_or_reported(void)
{
    pgrp_job *job;
    int result;

    needs_a_listing();
    job = start_ready("escapee that leaves an orphan", 0);
    result = pgrp_job_end(job, 300);
    CHECK(result == 0 ? !has_survivor() : errno == ECHILD && !setting("KEEPS_THE_GROUP", 0));
}

static void a_member_that_hands_over_to_its_child_is_seen_and_ended(void)
{
    for (int round = 0; round < HAND_OVERS; round++) {
        pgrp_job *job = start_ready("hands over", 0);

        CHECK(status_from(job) == 0 && pgrp_job_is_running(job) != 0);
        is_ended(job);
    }
}

static void one_free_descriptor_is_enough(void)
{
    pgrp_job *job;

    needs_a_listing();
    job = start_ready("deaf escapee", 0);
    leave_free_descriptors(1);
    is_ended(job);
}

static void with_no_free_descriptor_no_answer_is_false(void)
{
    pgrp_job *job = start("exec 3<&0; trap '' TERM; cat <&3 & exit 0", 0);

    CHECK(status_from(job) == 0);
    leave_free_descriptors(0);
    CHECK(pgrp_job_is_running(job) == 1 || errno == EMFILE);
    CHECK(pgrp_job_signal(job, 0) == 0 || errno == EMFILE);
    CHECK(pgrp_job_end(job, 0) == 0 ? !has_survivor() : errno == EMFILE);
    await_silence();
}

/* Node marks them so when it starts. */
static void inherited_descriptors_may_be_close_on_exec(void)
{
    int ends[2], saved = dup(1);
    pgrp_job *job;

    new_pipe(ends);
    CHECK(dup2(ends[1], 1) == 1 && fcntl(1, F_SETFD, FD_CLOEXEC) == 0 && close(ends[1]) == 0);
    job = pgrp_job_spawn((char *[]){"sh", "-c", "echo hello", NULL}, NULL, NULL, NULL, 0);
    CHECK(dup2(saved, 1) == 1 && job);
    output = ends[0];
    hear("hello\n");
}

static void *run_a_job(void *unused)
{
    pgrp_job *job = start("cat | cat", 0);

    CHECK(pgrp_job_end(job, 0) == 0);
    pgrp_job_free(job);
    return unused;
}

static void a_small_thread_runs_a_job(void)
{
    long least = sysconf(_SC_THREAD_STACK_MIN);
    pthread_attr_t small;
    pthread_t thread;

    CHECK(pthread_attr_init(&small) == 0 && pthread_attr_setstacksize(&small, (size_t)(least > 32768 ? least : 32768)) == 0);
    CHECK(pthread_create(&thread, &small, run_a_job, NULL) == 0 && pthread_join(thread, NULL) == 0);
}

static void a_caller_in_the_jobs_group_does_not_end_itself(void)
{
    pgrp_job *job = start("read word", 0);

    CHECK(setpgid(0, pgrp_job_id(job)) == 0);
    FAILS(pgrp_job_end(job, 0), EINVAL);
    CHECK(has_survivor());
}

static void a_leader_that_has_left_its_group_is_ended_and_its_zombie_is_no_member(void)
{
    pid_t leader = new_leader().pid;
    pgrp_job *job = pgrp_job_adopt(leader);

    CHECK(job && setpgid(leader, getpgrp()) == 0);
    GIVES(pgrp_job_end(job, INT_MAX), 0);
    FAILS(pgrp_job_signal(job, 0), ESRCH);
    CHECK(fatal_signal(status_of(leader)) == SIGTERM);
}

static pgrp_job *shared_job;

static void free_the_copy(void)
{
    pgrp_job_free(shared_job);
}

static void a_forked_copy_leaves_the_terminal_alone(void)
{
    int tty = log_in(new_terminal());

    shared_job = start("read word", PGRP_JOB_FOREGROUND);
    in_child(free_the_copy);
    CHECK(tcgetpgrp(tty) == pgrp_job_id(shared_job));
    CHECK(pgrp_job_end(shared_job, 0) == 0 && tcgetpgrp(tty) == getpgrp());
}

static void a_job_that_needs_the_terminal_stops_a_background_caller_until_fg(void)
{
    struct terminal terminal = new_terminal();
    int tty = log_in(terminal);
    pid_t launcher;

    turn_off_echo(tty);
    if ((launcher = spawn()) == 0) {
        CHECK(setpgid(0, 0) == 0);
        _exit(status_from(start(READS_THE_TERMINAL, PGRP_JOB_FOREGROUND)) != 0);
    }
    CHECK(is_stopped(status_of(launcher)) && tcgetpgrp(tty) == getpgrp());
    CHECK(tcsetpgrp(tty, launcher) == 0 && kill(launcher, SIGCONT) == 0);
    CHECK(write(terminal.master, "word\n", 5) == 5 && status_of(launcher) == 0);
}

/* No shell will ever bring an orphaned group to the foreground, and no stop signal stops one. */
static void a_wait_that_could_never_end_is_an_error(void)
{
    int tty = log_in(new_terminal());
    pid_t holder = new_leader().pid;
    pgrp_job *job;

    CHECK(tcsetpgrp(tty, holder) == 0);
    job = start(READS_THE_TERMINAL, PGRP_JOB_FOREGROUND);
    FAILS(pgrp_job_wait(job, -1, NULL), EIO);
    FAILS(pgrp_job_wait(job, 30, NULL), ETIMEDOUT);
    CHECK(pgrp_job_end(job, 0) == 0 && tcgetpgrp(tty) == holder);
}

/* The search through a long PATH holds each child before exec, while the stop signals come. */
static void control_z_during_spawn_does_not_hang_the_caller(void)
{
    static char path[8192];
    int ends[2];
    pid_t pest, group = getpid();

    for (int count = 0; count < 400; count++)
        strcat(path, "/no/such:");
    CHECK(strlen(getenv("PATH")) < 4000 && setenv("PATH", strcat(path, getenv("PATH")), 1) == 0);
    new_pipe(ends);
    if ((pest = spawn()) == 0) {
        CHECK(setpgid(0, 0) == 0 && close(ends[1]) == 0);
        while (poll(&(struct pollfd){ends[0], POLLIN, 0}, 1, 0) == 0)
            killpg(group, SIGTSTP);
        _exit(0);
    }
    CHECK(signal(SIGTSTP, SIG_IGN) != SIG_ERR && setpgid(0, 0) == 0);
    for (int round = 0; round < 20; round++) {
        pgrp_job *job = start("exit 0", 0);

        GIVES(pgrp_job_end(job, 0), 0);
        pgrp_job_free(job);
        CHECK(close(input) == 0 && close(output) == 0);
    }
    CHECK(close(ends[1]) == 0 && status_of(pest) == 0);
}

static void the_terminal_is_not_taken_from_another_of_the_shells_jobs(void)
{
    int tty = log_in(new_terminal());
    pid_t editor = new_leader().pid, launcher = spawn();

    if (launcher == 0) {
        pgrp_job *job;

        CHECK(setpgid(0, 0) == 0 && pgrp_set_foreground(tty, getpid()) == 0);
        job = start("read word", PGRP_JOB_FOREGROUND);
        _exit(raise(SIGSTOP) || pgrp_job_end(job, 0));
    }
    CHECK(is_stopped(status_of(launcher)) && pgrp_set_foreground(tty, editor) == 0);
    CHECK(kill(launcher, SIGCONT) == 0 && status_of(launcher) == 0);
    needs_a_listing();
    CHECK(tcgetpgrp(tty) == editor);
}

const struct test_case cases[] = {
    CASE(a_finished_job_reads_as_ended_and_needs_no_grace),
    CASE(a_member_outlives_the_leader),
    CASE(a_descendant_that_has_called_setsid_is_ended),
    CASE(a_descendant_in_the_callers_own_group_is_ended),
    CASE(a_caller_in_a_descendants_group_is_not_signalled),
    CASE(a_session_is_ended_after_its_leader_and_its_group),
    CASE(there_is_no_limit_on_descendants),
    CASE(an_orphan_that_is_born_in_the_grace_is_ended_or_reported),
    CASE(a_member_that_hands_over_to_its_child_is_seen_and_ended),
    CASE(one_free_descriptor_is_enough),
    CASE(with_no_free_descriptor_no_answer_is_false),
    CASE(inherited_descriptors_may_be_close_on_exec),
    CASE(a_small_thread_runs_a_job),
    CASE(a_caller_in_the_jobs_group_does_not_end_itself),
    CASE(a_leader_that_has_left_its_group_is_ended_and_its_zombie_is_no_member),
    CASE(a_forked_copy_leaves_the_terminal_alone),
    CASE(a_job_that_needs_the_terminal_stops_a_background_caller_until_fg),
    CASE(a_wait_that_could_never_end_is_an_error),
    CASE(control_z_during_spawn_does_not_hang_the_caller),
    CASE(the_terminal_is_not_taken_from_another_of_the_shells_jobs),
    {NULL, NULL},
};
