/* pgrp_ensure_group and pgrp_explain_setpgid. */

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

static void ensure_group_keeps_real_errors(void)
{
    pid_t gone = dead_pid();

    FAILS(pgrp_ensure_group(0, -1), EINVAL);
    FAILS(pgrp_ensure_group(0, gone), EPERM);
    FAILS(pgrp_ensure_group(gone, 0), ESRCH);
    /* A failed getpgid is -1 too, and must not pass for a match. */
    FAILS(pgrp_ensure_group(gone, -1), EINVAL);
}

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
    fails_because(-1, 0, "process ID is negative");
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
    CASE(ensure_group_keeps_real_errors),
    CASE(explain_names_one_cause_of_eperm),
    CASE(explain_names_the_other_errors),
    CASE(explain_does_not_invent_a_cause),
    {NULL, NULL},
};
