/* pgrp_ensure_group, pgrp_ensure_session and pgrp_explain_setpgid. */

#include "harness.h"

static void ensure_group_moves_as_setpgid_does(void)
{
    pid_t child = new_puppet().pid;

    GIVES(pgrp_ensure_group(child, 0), 0);
    GIVES(pgrp_ensure_group(0, child), 0);
    CHECK(getpgid(child) == child && getpgid(0) == child);
}

static void ensure_group_accepts_a_child_that_got_there_before_exec(void)
{
    struct puppet child = new_leader();

    make_exec(child);
    FAILS(setpgid(child.pid, child.pid), EACCES);
    GIVES(pgrp_ensure_group(child.pid, child.pid), 0);
    GIVES(pgrp_ensure_group(child.pid, 0), 0);
    FAILS(pgrp_ensure_group(child.pid, getpgid(0)), EACCES);
}

static void ensure_group_accepts_a_session_leader(void)
{
    pid_t other;

    CHECK(setsid() > 0);
    other = new_leader().pid;
    GIVES(pgrp_ensure_group(0, 0), 0);
    GIVES(pgrp_ensure_group(getpid(), getpid()), 0);
    FAILS(pgrp_ensure_group(0, other), EPERM);
}

static void ensure_group_takes_no_stopped_child_for_an_exited_one(void)
{
    struct puppet child = new_puppet();
    siginfo_t stop;

    make_exec(child);
    CHECK(kill(child.pid, SIGSTOP) == 0 && waitid(P_PID, (id_t)child.pid, &stop, WSTOPPED | WNOWAIT) == 0);
    FAILS(pgrp_ensure_group(child.pid, 0), EACCES);
    CHECK(kill(child.pid, SIGKILL) == 0);
}

static int join_parent(int first, int second)
{
    (void)first, (void)second;
    return pgrp_lenient_setpgid(0, getppid());
}

static void lenient_setpgid_lets_a_child_join_the_parent_that_it_is_with(void)
{
    struct puppet near = new_puppet(), apart = new_leader();

    FAILS(pgrp_ensure_group(near.pid, getpid()), EPERM);
    GIVES(pgrp_lenient_setpgid(near.pid, getpid()), 0);
    GIVES(ask(near, join_parent, 0, 0), 0);
    CHECK(getpgid(near.pid) == getpgrp());
    FAILS(ask(apart, join_parent, 0, 0), EPERM);
    FAILS(pgrp_lenient_setpgid(apart.pid, getpid()), EPERM);
}

static void ensure_group_keeps_real_errors(void)
{
    pid_t gone = dead_pid();

    FAILS(pgrp_ensure_group(0, -1), EINVAL);
    FAILS(pgrp_ensure_group(0, gone), EPERM);
    FAILS(pgrp_ensure_group(gone, 0), ESRCH);
    /* A failed getpgid is -1 too, and must not pass for a match. */
    FAILS(pgrp_ensure_group(gone, -1), GROUP_IS_CHECKED_FIRST ? EINVAL : ESRCH);
}

static void ensure_group_accepts_an_exited_child_and_leaves_it_to_be_reaped(void)
{
    struct puppet execed = new_puppet();
    pid_t zombie = new_zombie();
    siginfo_t info;

    GIVES(pgrp_ensure_group(zombie, zombie), 0);
    CHECK(pgrp_ensure_group(zombie, -1) == -1);
    CHECK(exit_code(status_of(zombie)) == 7);

    make_exec(execed);
    FAILS(pgrp_ensure_group(execed.pid, 0), EACCES);
    CHECK(kill(execed.pid, SIGKILL) == 0);
    CHECK(waitid(P_PID, (id_t)execed.pid, &info, WEXITED | WNOWAIT) == 0);
    GIVES(pgrp_ensure_group(execed.pid, 0), 0);
    CHECK(fatal_signal(status_of(execed.pid)) == SIGKILL);
}

static void ensure_session_starts_one_or_finds_it_started(void)
{
    GIVES(pgrp_ensure_session(), getpid());
    CHECK(getsid(0) == getpid());
    GIVES(pgrp_ensure_session(), getpid());
}

static void as_a_lone_leader(void)
{
    sigset_t mask;

    CHECK(setpgid(0, 0) == 0);
    GIVES(pgrp_ensure_session(), getpid());
    CHECK(getsid(0) == getpid() && getpgid(0) == getpid());
    CHECK(sigprocmask(SIG_BLOCK, NULL, &mask) == 0 && !sigismember(&mask, SIGINT));
}

static void ensure_session_changes_nothing_for_a_leader_with_company(void)
{
    pid_t session = getsid(0), member;

    CHECK(setpgid(0, 0) == 0);
    member = new_puppet().pid;
    FAILS(pgrp_ensure_session(), EPERM);
    CHECK(getpgid(0) == getpid() && getpgid(member) == getpid() && getsid(0) == session);
    /* Nor once it has left the others behind. */
    CHECK(setpgid(0, session) == 0);
    FAILS(pgrp_ensure_session(), EPERM);
    CHECK(getpgid(0) == session);
}

static int do_ensure_session(int first, int second)
{
    (void)first, (void)second;
    return pgrp_ensure_session();
}

static int do_getsid(int pid, int unused)
{
    (void)unused;
    return getsid(pid);
}

static void ensure_session_serves_a_leader_whose_parent_has_left_the_session(void)
{
    struct puppet child = new_leader();

    CHECK(setsid() > 0);
    GIVES(ask(child, do_ensure_session, 0, 0), child.pid);
    CHECK(ask(child, do_getsid, 0, 0) == child.pid);
}

static void ensure_session_serves_a_lone_leader(void)
{
    in_child(as_a_lone_leader);
}

/* qemu refuses a child that has no exit signal. */
#ifdef EMULATED
#undef SPARE_GROUPS
#endif

#ifdef SPARE_GROUPS
static void as_the_only_process_in_sight(void)
{
    sigset_t set;

    sigemptyset(&set);
    sigaddset(&set, SIGCHLD);
    CHECK(sigprocmask(SIG_BLOCK, &set, NULL) == 0 && getsid(0) == 0);
    as_a_lone_leader();
    CHECK(sigpending(&set) == 0 && !sigismember(&set, SIGCHLD));
    FAILS(waitpid(-1, NULL, WNOHANG | __WALL), ECHILD);
}

static void ensure_session_serves_a_leader_with_no_other_group_in_reach(void)
{
    in_pid_namespace(as_the_only_process_in_sight);
}
#endif

static const char *const causes[] = {
    "called exec",    "group ID is negative", "process ID is negative", "session leader",
    "another session", "No such group",       "neither the caller",     "no job control",
    "No rule",        "did not fail",         "does not support",
};

/* The explanation names `cause` and no other. */
static void says(pid_t pid, pid_t pgid, int error, const char *cause)
{
    const char *sentence;

    GIVES((sentence = pgrp_explain_setpgid(pid, pgid, error)) != NULL, 1);
    for (size_t i = 0; i < sizeof causes / sizeof *causes; i++)
        if ((strstr(sentence, causes[i]) != NULL) != (strcmp(causes[i], cause) == 0))
            fail(__FILE__, __LINE__, sentence);
}

static void fails_because(pid_t pid, pid_t pgid, const char *cause)
{
    CHECK(setpgid(pid, pgid) == -1);
    says(pid, pgid, errno, cause);
}

static void explain_names_one_cause_of_eperm(void)
{
    pid_t left_behind = new_puppet().pid, foreign = new_session_leader().pid, gone = dead_pid();

    fails_because(0, gone, "No such group");
    fails_because(left_behind, foreign, "No such group");
    fails_because(foreign, 0, "another session");
    CHECK(setsid() > 0);
    fails_because(0, 0, "session leader");
    fails_because(getpid(), gone, "session leader");
    fails_because(left_behind, gone, "another session");
}

static void explain_names_the_other_errors(void)
{
    struct puppet child = new_puppet();

    make_exec(child);
    fails_because(child.pid, 0, "called exec");
    fails_because(0, -1, "group ID is negative");
    fails_because(-1, 0, NEGATIVE_PROCESS_ERROR == EINVAL ? "process ID is negative" : "neither the caller");
    fails_because(getppid(), 0, "neither the caller");
    says(0, INT_MAX, EINVAL, "does not support");
    says(0, 0, ENOSYS, "no job control");
}

static void explain_does_not_invent_a_cause(void)
{
    says(0, 0, 0, "did not fail");
    says(0, 0, EPERM, "No rule");
    says(dead_pid(), 0, EPERM, "No rule");
    says(INT_MIN, INT_MAX, -1, "No rule");
}

const struct test_case cases[] = {
    CASE(ensure_group_moves_as_setpgid_does),
    CASE(ensure_group_accepts_a_child_that_got_there_before_exec),
    CASE(ensure_group_accepts_a_session_leader),
    CASE(ensure_group_takes_no_stopped_child_for_an_exited_one),
    CASE(lenient_setpgid_lets_a_child_join_the_parent_that_it_is_with),
    CASE(ensure_group_keeps_real_errors),
    CASE(ensure_group_accepts_an_exited_child_and_leaves_it_to_be_reaped),
    CASE(ensure_session_starts_one_or_finds_it_started),
    CASE(ensure_session_serves_a_lone_leader),
    CASE(ensure_session_changes_nothing_for_a_leader_with_company),
    CASE(ensure_session_serves_a_leader_whose_parent_has_left_the_session),
#ifdef SPARE_GROUPS
    CASE(ensure_session_serves_a_leader_with_no_other_group_in_reach),
#endif
    CASE(explain_names_one_cause_of_eperm),
    CASE(explain_names_the_other_errors),
    CASE(explain_does_not_invent_a_cause),
    {NULL, NULL},
};
