/* <pgrp/job.h> where Linux hides processes, has no /proc, or gives the caller's group no ID. */

#include "../job-support.h"
#include "own-proc.h"

#include <sys/prctl.h>

enum { NOBODY = 65534 };

static void become_nobody(void)
{
    if (setgid(NOBODY) != 0 || setuid(NOBODY) != 0)
        skip("changing to another user needs root");
}

/* Adopts a leader whose child has done `prepare`, and ignores SIGTERM. */
static pgrp_job *adopt_with_member(void (*prepare)(void), int leader_stays)
{
    int ends[2];
    pid_t leader;
    pgrp_job *job;

    new_pipe(ends);
    if ((leader = spawn()) == 0) {
        CHECK(setpgid(0, 0) == 0);
        if (spawn() == 0)
            prepare(), signal(SIGTERM, SIG_IGN), CHECK(write(ends[1], "\n", 1) == 1), stay();
        leader_stays ? stay() : _exit(0);
    }
    CHECK(close(ends[1]) == 0);
    output = ends[0];
    hear("\n");
    CHECK((job = pgrp_job_adopt(leader)) && (leader_stays || status_from(job) == 0));
    return job;
}

/* ssh-agent does this, and hidepid then hides it even from its own user. */
static void hide(void)
{
    CHECK(prctl(PR_SET_DUMPABLE, 0) == 0);
}

static void hide_in_a_new_session(void)
{
    hide();
    CHECK(setsid() > 0);
}

/* It returns in the child, which has inherited the hiding. */
static void hide_with_a_child_in_a_new_session(void)
{
    hide();
    if (spawn() != 0)
        stay();
    CHECK(setsid() > 0);
}

static void end_hidden_processes(void)
{
    pgrp_job *job = adopt_with_member(hide, 0);

    GIVES(pgrp_job_is_running(job), 1);
    GIVES(pgrp_job_signal(job, 0), 0);
    GIVES(pgrp_job_end(job, 30), 0);
    CHECK(!has_survivor());
    GIVES(pgrp_job_is_running(job), 0);

    /* The leader is in sight, and names its child. */
    job = adopt_with_member(hide_in_a_new_session, 1);
    GIVES(pgrp_job_end(job, 30), 0);
    CHECK(!has_survivor());

    job = adopt_with_member(hide_with_a_child_in_a_new_session, 1);
    if (setting("TELLS_THE_PARENT", 0))
        CHECK(pgrp_job_end(job, 30) == 0 && !has_survivor());
    else
        CHECK(pgrp_job_end(job, 30) == 0 ? !has_survivor() : errno == ECHILD);
}

/* Runs `action` below a process 1 that reaps orphans, as an init does. */
static void below_an_init(void (*action)(void))
{
    pid_t child = spawn(), reaped;
    int status;

    if (child == 0)
        action(), _exit(0);
    while ((reaped = wait(&status)) != child)
        CHECK(reaped > 0);
    _exit(WIFEXITED(status) ? WEXITSTATUS(status) : 1);
}

static void with_hidepid(void)
{
    mount_on_proc("proc", "hidepid=2");
    become_nobody();
    CHECK(prctl(PR_SET_DUMPABLE, 1) == 0);
    below_an_init(end_hidden_processes);
}

static void a_member_that_proc_hides_is_seen_and_ended(void)
{
    in_pid_namespace(with_hidepid);
}

static void end_jobs_blindly(void)
{
    pgrp_job *job = start("exit 3", 0);

    CHECK(exit_code(status_from(job)) == 3);
    GIVES(pgrp_job_is_running(job), 0);
    GIVES(pgrp_job_end(job, INT_MAX), 0);

    job = start("exec 3<&0; trap '' TERM; cat <&3 & exit 0", 0);
    CHECK(status_from(job) == 0);
    GIVES(pgrp_job_is_running(job), 1);
    GIVES(pgrp_job_end(job, 30), 0);
    CHECK(!has_survivor());
    GIVES(pgrp_job_is_running(job), 0);
}

static void with_an_empty_proc(void)
{
    mount_on_proc("tmpfs", "");
    below_an_init(end_jobs_blindly);
}

static void with_the_outer_proc(void)
{
    below_an_init(end_jobs_blindly);
}

static void without_proc_a_job_still_ends(void)
{
    in_pid_namespace(with_an_empty_proc);
}

static void with_another_namespaces_proc_a_job_still_ends(void)
{
    in_pid_namespace(with_the_outer_proc);
}

/* Its last word is an ID that never changes. The script's trap leaves a child that needs the grace. */
static void with_a_frozen_loadavg(void)
{
    char path[] = "/tmp/pgrp-loadavg.XXXXXX";
    int file = mkstemp(path);
    pgrp_job *job;

    mount_on_proc("proc", "");
    CHECK(dprintf(file, "0.00 0.00 0.00 1/1 1\n") > 0 && mount(path, "/proc/loadavg", "", MS_BIND, "") == 0 && unlink(path) == 0);
    for (int count = 0; count < 100; count++)
        dead_pid();
    job = start("trap '(cat /dev/null; cat /dev/null; echo saved) & exit' TERM; echo; read word", PGRP_JOB_SESSION);
    hear("\n");
    GIVES(pgrp_job_end(job, INT_MAX), 0);
    hear("saved\n");
}

static void a_containers_own_loadavg_hides_no_new_process(void)
{
    in_pid_namespace(with_a_frozen_loadavg);
}

static void do_nothing_at_all(void)
{
}

/* The namespace's end kills the member, which the test may not. */
static void with_a_member_of_roots(void)
{
    pgrp_job *job;

    mount_on_proc("proc", "");
    job = adopt_with_member(do_nothing_at_all, 0);
    become_nobody();
    GIVES(pgrp_job_is_running(job), 1);
    FAILS(pgrp_job_signal(job, SIGKILL), EPERM);
    FAILS(pgrp_job_end(job, 0), EPERM);
    CHECK(has_survivor());
}

static void a_member_that_cannot_be_killed_is_an_error(void)
{
    in_pid_namespace(with_a_member_of_roots);
}

static struct terminal terminal;

static void with_a_group_that_has_no_id(void)
{
    pgrp_job *job;
    int tty = open("/dev/tty", O_RDONLY);
    char byte;

    mount_on_proc("proc", "");
    job = start("exit 0", PGRP_JOB_FOREGROUND);
    CHECK(getpgrp() == 0 && status_from(job) == 0);
    pgrp_job_free(job);
    CHECK(write(terminal.master, "\n", 1) == 1 && read(tty, &byte, 1) == 1);
    FAILS(pgrp_job_wait(start(READS_THE_TERMINAL, PGRP_JOB_FOREGROUND), -1, NULL), EIO);
}

static void a_sandboxed_caller_keeps_its_terminal(void)
{
    log_in(terminal = new_terminal());
    in_pid_namespace(with_a_group_that_has_no_id);
}

static void spawn_needs_no_free_descriptor(void)
{
    pgrp_job *job;

    leave_free_descriptors(0);
    /* Only the terminal does. */
    REFUSES(pgrp_job_spawn((char *[]){"true", NULL}, NULL, NULL, NULL, PGRP_JOB_FOREGROUND), EMFILE);
    job = pgrp_job_spawn((char *[]){"sh", "-c", "exit 3", NULL}, NULL, NULL, NULL, 0);
#ifndef SPARE_GROUPS
    /* The posix backend forks, and so needs a pipe to hear of a failed exec. */
    CHECK(!job && errno == EMFILE && !has_child());
    return;
#endif
    CHECK(job && exit_code(status_from(job)) == 3);
    pgrp_job_free(job);
    REFUSES(pgrp_job_spawn((char *[]){"no-such-command", NULL}, NULL, NULL, NULL, 0), ENOENT);
    CHECK(!has_child());
}

const struct test_case cases[] = {
    CASE(a_member_that_proc_hides_is_seen_and_ended),
    CASE(without_proc_a_job_still_ends),
    CASE(with_another_namespaces_proc_a_job_still_ends),
    CASE(a_containers_own_loadavg_hides_no_new_process),
    CASE(a_member_that_cannot_be_killed_is_an_error),
    CASE(a_sandboxed_caller_keeps_its_terminal),
    CASE(spawn_needs_no_free_descriptor),
    {NULL, NULL},
};
