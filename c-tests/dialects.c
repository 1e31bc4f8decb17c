/* Each dialect, by the idiom that it exists for. The calls go through
 * legacy/wrappers.c, which gets its dialect by each of the ways in.
 *
 * usage: dialects DIALECT_ */

#include "harness.h"

#include <sys/resource.h>

/* Where the dialect's form takes no arguments, they are ignored. */
int old_setpgrp(int pid, int pgid);
int old_getpgrp(int pid);
int old_setpgid(int pid, int pgid);
int old_setsid(void);

static struct terminal terminal;

/* The old call makes a group, and keeps the session and its terminal. */
static void regroups_in_place(int returned)
{
    pid_t session = getsid(0);

    GIVES(old_getpgrp(0), session);
    GIVES(old_setpgrp(0, 0), returned);
    CHECK(getpgid(0) == getpid() && getsid(0) == session && has_terminal());
    GIVES(old_getpgrp(0), getpid());
}

static void on_a_terminal(void (*action)(void))
{
    log_in(terminal = new_terminal());
    in_child(action);
}

static void as_sysv(void) { regroups_in_place(0); }
static void as_posix(void) { regroups_in_place(getpid()); }

static void sysv_makes_a_group_and_returns_0(void)
{
    on_a_terminal(as_sysv);
    FAILS(old_setpgrp(0, 0), EPERM);
}

static void posix_returns_the_group_and_never_fails(void)
{
    on_a_terminal(as_posix);
    GIVES(old_setpgrp(0, 0), getpid());
}

static void bsd_moves_the_process_that_it_names(void)
{
    pid_t before = getpgid(0), first = new_puppet().pid, second = new_puppet().pid;

    GIVES(old_setpgrp(first, first), 0);
    GIVES(old_setpgrp(second, first), 0);
    CHECK(getpgid(first) == first && getpgid(second) == first && getpgid(0) == before);
    GIVES(old_getpgrp(second), first);
    GIVES(old_getpgrp(0), before);
    FAILS(old_setpgrp(0, -1), EINVAL);
    FAILS(old_getpgrp(INT_MAX), HUGE_PROCESS_ERROR);
}

static void bsd_keeps_the_terminal_for_group_0(void)
{
    on_a_terminal(as_sysv);
}

/* Logs in, starts a daemon that says when it has detached and later that it
 * is alive, and waits to be hung up on. */
static void run_login_shell(int reports, int go_on)
{
    char byte = 0;

    close(terminal.master);
    log_in(terminal);
    if (spawn() == 0) {
        GIVES(old_setpgrp(0, 0), getpid());
        byte = getsid(0) == getpid() && !has_terminal();
        CHECK(write(reports, &byte, 1) == 1 && read(go_on, &byte, 1) == 1);
        _exit(write(reports, &byte, 1) != 1);
    }
    close(reports);
    pause();
}

static void svr4_daemon_outlives_the_hangup(void)
{
    int reports[2], go_on[2];
    char detached;
    pid_t shell;

    terminal = new_terminal();
    CHECK(pipe(reports) == 0 && pipe(go_on) == 0);
    if ((shell = spawn()) == 0) {
        close(go_on[1]);
        run_login_shell(reports[1], go_on[0]);
    }
    close(reports[1]);
    CHECK(read(reports[0], &detached, 1) == 1 && detached);
    close(terminal.master);
    CHECK(fatal_signal(status_of(shell)) == SIGHUP);
    CHECK(write(go_on[1], "", 1) == 1 && read(reports[0], &detached, 1) == 1);
}

static void acquires_a_new_terminal(int returned)
{
    struct terminal next = new_terminal();

    GIVES(old_setpgrp(0, 0), returned);
    acquire(next);
    CHECK(tcgetpgrp(next.master) == getpid());
}

static void as_svr4_getty(void) { acquires_a_new_terminal(getpid()); }

static void svr4_takes_the_next_terminal_opened(void)
{
    on_a_terminal(as_svr4_getty);
}

static void as_svr4_job(void)
{
    CHECK(setpgid(0, 0) == 0);
    as_svr4_getty();
}

static void svr4_gives_a_lone_group_leader_a_session(void)
{
    on_a_terminal(as_svr4_job);
}

static void svr4_returns_the_old_session_to_a_leader_with_company(void)
{
    pid_t session = getsid(0);

    CHECK(setpgid(0, 0) == 0);
    new_puppet();
    GIVES(old_setpgrp(0, 0), session);
    CHECK(getsid(0) == session && getpgid(0) == getpid());
}

static void hpux_takes_the_next_terminal_opened(void)
{
    on_a_terminal(as_svr4_getty);
}

static void hpux_changes_nothing_for_a_group_leader(void)
{
    pid_t session = getsid(0);

    CHECK(setpgid(0, getpid()) == 0);
    GIVES(old_setpgrp(0, 0), getpid());
    CHECK(getsid(0) == session);
}

static void as_bsd42_window(void)
{
    acquires_a_new_terminal(0);
    GIVES(old_setpgrp(0, getpid()), 0);
    GIVES(old_getpgrp(0), getpid());
    /* It leads a session now, and asking again is no error. */
    GIVES(old_setpgrp(0, 0), 0);
}

static void bsd42_takes_the_next_terminal_and_then_its_own_group(void)
{
    on_a_terminal(as_bsd42_window);
}

static void as_bsd42_job(void)
{
    CHECK(setpgid(0, 0) == 0);
    as_bsd42_window();
}

static void bsd42_gives_a_lone_group_leader_the_next_terminal(void)
{
    on_a_terminal(as_bsd42_job);
}

/* Returns once `pid` has gone to sleep or ended, which it does only inside the call. */
static void await_sleep(pid_t pid)
{
    for (char state = 'R'; state != 'S' && state != 'Z';)
        state = state_of(pid);
}

static void bsd42_joins_a_group_before_its_leader_makes_it(void)
{
    pid_t first = new_puppet().pid, second = spawn();

    if (second == 0)
        _exit(old_setpgrp(0, first) != 0 || getpgid(0) != first);
    await_sleep(second);
    CHECK(setpgid(first, first) == 0 && status_of(second) == 0);
}

static long times_slept(void)
{
    struct rusage usage;

    CHECK(getrusage(RUSAGE_SELF, &usage) == 0);
    return usage.ru_nvcsw;
}

static void bsd42_waits_only_for_a_process_that_may_yet_lead(void)
{
    pid_t idle = new_puppet().pid, zombie = new_zombie(), gone = dead_pid();
    pid_t foreign = new_session_leader().pid;
    long before = times_slept();

    FAILS(old_setpgrp(0, gone), EPERM);
    FAILS(old_setpgrp(0, zombie), EPERM);
    FAILS(old_setpgrp(0, foreign), EPERM);
    FAILS(old_setpgrp(foreign, idle), EPERM);
    FAILS(old_setpgrp(idle, getpid()), EPERM);
    CHECK(times_slept() - before < 10);
    FAILS(old_setpgrp(0, idle), EPERM);
    /* A quarter of a second is about twenty sleeps. */
    CHECK(times_slept() - before >= 10 && times_slept() - before < 60);
}

static void bsd42_knows_the_caller_by_its_id(void)
{
    GIVES(old_setpgrp(getpid(), 0), 0);
    CHECK(getsid(0) == getpid());
}

static void bsd42_moves_a_child_within_the_session(void)
{
    struct puppet child = new_puppet();

    GIVES(old_setpgrp(child.pid, 0), 0);
    CHECK(getpgid(child.pid) == child.pid && getsid(child.pid) == getppid());
    CHECK(getsid(0) == getppid());
    GIVES(old_getpgrp(child.pid), child.pid);
    make_exec(child);
    GIVES(old_setpgrp(child.pid, child.pid), 0);
}

static void bsd42_cannot_do_what_no_kernel_allows(void)
{
    pid_t made_up = dead_pid();

    FAILS(old_setpgrp(0, made_up), EPERM);
    CHECK(setpgid(0, getpid()) == 0);
    new_puppet();
    FAILS(old_setpgrp(0, 0), EPERM);
}

static void vms_takes_group_0_for_the_current_group(void)
{
    pid_t before = getpgid(0), leader = new_leader().pid, child = new_puppet().pid;

    GIVES(old_setpgid(child, leader), 0);
    GIVES(old_setpgid(child, 0), 0);
    GIVES(old_setpgid(0, 0), 0);
    CHECK(getpgid(child) == leader && getpgid(0) == before);
}

static void vms_has_the_errors_of_setpgid(void)
{
    pid_t gone = dead_pid(), foreign = new_session_leader().pid;
    struct puppet child = new_puppet();

    make_exec(child);
    FAILS(old_setpgid(child.pid, 0), EACCES);
    FAILS(old_setpgid(0, -1), EINVAL);
    FAILS(old_setpgid(foreign, 0), EPERM);
    FAILS(old_setpgid(gone, 0), ESRCH);
    FAILS(old_setpgid(getppid(), 0), ESRCH);
    CHECK(setsid() > 0);
    FAILS(old_setpgid(0, 0), EPERM);
}

static void vms_has_the_setpgrp_of_sysv(void)
{
    sysv_makes_a_group_and_returns_0();
}

static void lenient_serves_a_session_leader(void)
{
    on_a_terminal(as_sysv);
    GIVES(old_setpgrp(0, 0), 0);
    GIVES(old_setpgid(0, 0), 0);
    GIVES(old_setsid(), getpid());
    CHECK(has_terminal());
}

static void lenient_settles_the_race_with_exec(void)
{
    struct puppet child = new_leader();

    make_exec(child);
    GIVES(old_setpgid(child.pid, child.pid), 0);
    FAILS(old_setpgid(child.pid, getpgid(0)), EACCES);
}

static void lenient_lets_setsid_follow_setpgrp(void)
{
    GIVES(old_setpgrp(0, 0), 0);
    GIVES(old_setsid(), getpid());
    CHECK(getsid(0) == getpid());
}

static void lenient_keeps_real_errors(void)
{
    struct puppet child = new_puppet();
    pid_t gone = dead_pid();

    make_exec(child);
    FAILS(old_setpgid(child.pid, 0), EACCES);
    FAILS(old_setpgid(0, gone), EPERM);
    FAILS(old_setpgid(gone, 0), ESRCH);
    GIVES(old_setpgrp(0, 0), 0);
    new_puppet();
    FAILS(old_setsid(), EPERM);
}

const struct test_case cases[] = {
    CASE(sysv_makes_a_group_and_returns_0),
    CASE(posix_returns_the_group_and_never_fails),
    CASE(bsd_moves_the_process_that_it_names),
    CASE(bsd_keeps_the_terminal_for_group_0),
    CASE(svr4_daemon_outlives_the_hangup),
    CASE(svr4_takes_the_next_terminal_opened),
    CASE(svr4_gives_a_lone_group_leader_a_session),
    CASE(svr4_returns_the_old_session_to_a_leader_with_company),
    CASE(hpux_takes_the_next_terminal_opened),
    CASE(hpux_changes_nothing_for_a_group_leader),
    CASE(bsd42_gives_a_lone_group_leader_the_next_terminal),
    CASE(bsd42_joins_a_group_before_its_leader_makes_it),
    CASE(bsd42_waits_only_for_a_process_that_may_yet_lead),
    CASE(bsd42_takes_the_next_terminal_and_then_its_own_group),
    CASE(bsd42_knows_the_caller_by_its_id),
    CASE(bsd42_moves_a_child_within_the_session),
    CASE(bsd42_cannot_do_what_no_kernel_allows),
    CASE(vms_takes_group_0_for_the_current_group),
    CASE(vms_has_the_errors_of_setpgid),
    CASE(vms_has_the_setpgrp_of_sysv),
    CASE(lenient_serves_a_session_leader),
    CASE(lenient_settles_the_race_with_exec),
    CASE(lenient_lets_setsid_follow_setpgrp),
    CASE(lenient_keeps_real_errors),
    {NULL, NULL},
};
