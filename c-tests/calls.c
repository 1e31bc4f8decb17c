/* The POSIX calls that need no terminal: each result, and each errno. */

#include "harness.h"

/* These three are one function under different names, for any group but 0. */
static const action movers[] = {pgrp_setpgid, pgrp_bsd_setpgrp, pgrp_vms_setpgid};
#define EACH_MOVER(move) for (const action *move = movers; move < movers + 3; move++)

static void setpgid_takes_zero_for_the_caller_and_its_id(void)
{
    GIVES(pgrp_setpgid(0, 0), 0);
    CHECK(getpgid(0) == getpid());
}

static void setpgid_takes_group_zero_for_the_targets_id(void)
{
    pid_t before = getpgid(0), child = new_puppet().pid;

    GIVES(pgrp_setpgid(child, 0), 0);
    CHECK(getpgid(child) == child && getpgid(0) == before);
}

static void setpgid_joins_a_group(void)
{
    EACH_MOVER(move) {
        pid_t leader = new_leader().pid, child = new_puppet().pid;

        GIVES((*move)(child, leader), 0);
        CHECK(getpgid(child) == leader);
    }
}

static void setpgid_eacces_after_exec(void)
{
    struct puppet child = new_puppet();

    make_exec(child);
    EACH_MOVER(move) FAILS((*move)(child.pid, child.pid), EACCES);
    CHECK(getpgid(child.pid) == getpgid(0));
}

static void setpgid_einval_for_a_negative_group(void)
{
    EACH_MOVER(move) {
        FAILS((*move)(0, -1), EINVAL);
        FAILS((*move)(0, INT_MIN), EINVAL);
    }
}

static void setpgid_eperm_for_a_session_leader(void)
{
    CHECK(setsid() > 0);
    EACH_MOVER(move) FAILS((*move)(0, getpid()), EPERM);
}

static void setpgid_eperm_for_a_child_in_another_session(void)
{
    /* It stays behind, and leads nothing. */
    pid_t child = new_puppet().pid;

    CHECK(setsid() > 0);
    EACH_MOVER(move) FAILS((*move)(child, child), EPERM);
}

static void setpgid_eperm_for_a_group_outside_the_session(void)
{
    pid_t gone = dead_pid(), foreign = new_session_leader().pid;

    EACH_MOVER(move) {
        FAILS((*move)(0, gone), EPERM);
        FAILS((*move)(0, foreign), EPERM);
    }
}

static void setpgid_esrch_for_a_stranger(void)
{
    pid_t gone = dead_pid();

    EACH_MOVER(move) {
        FAILS((*move)(getppid(), getppid()), ESRCH);
        FAILS((*move)(gone, gone), ESRCH);
    }
}

static void queries_tell_process_group_and_session_apart(void)
{
    pid_t session = getppid(), group = new_leader().pid;

    CHECK(setpgid(0, group) == 0);
    GIVES(pgrp_getpgrp(), group);
    GIVES(pgrp_getpgid(0), group);
    GIVES(pgrp_getpgid(session), session);
    GIVES(pgrp_bsd_getpgrp(0), group);
    GIVES(pgrp_getsid(0), session);
    GIVES(pgrp_getsid(group), session);
}

static void queries_about_another_session(void)
{
    pid_t foreign = new_session_leader().pid;

    if (OTHER_SESSIONS_ARE_VISIBLE) {
        GIVES(pgrp_bsd_getpgrp(foreign), foreign);
        GIVES(pgrp_getsid(foreign), foreign);
    } else {
        FAILS(pgrp_bsd_getpgrp(foreign), EPERM);
        FAILS(pgrp_getsid(foreign), EPERM);
    }
}

static void queries_about_a_zombie(void)
{
    pid_t zombie = new_zombie();

    if (ZOMBIES_ARE_FOUND)
        GIVES(pgrp_getpgid(zombie), getpgid(0));
    else
        FAILS(pgrp_getpgid(zombie), ESRCH);
}

static void queries_esrch_for_no_such_process(void)
{
    pid_t gone = dead_pid();

    FAILS(pgrp_getpgid(gone), ESRCH);
    FAILS(pgrp_bsd_getpgrp(gone), ESRCH);
    FAILS(pgrp_getsid(gone), ESRCH);
}

static void setsid_makes_a_session_and_a_group(void)
{
    GIVES(pgrp_setsid(), getpid());
    CHECK(getsid(0) == getpid() && getpgid(0) == getpid());
}

static void setsid_eperm_for_a_group_leader(void)
{
    CHECK(setpgid(0, 0) == 0);
    FAILS(pgrp_setsid(), EPERM);
}

static void setsid_eperm_when_a_group_bears_the_callers_id(void)
{
    CHECK(setpgid(0, 0) == 0);
    new_puppet();
    CHECK(setpgid(0, getppid()) == 0);
    FAILS(pgrp_setsid(), EPERM);
}

static void killpg_reaches_the_whole_group_and_no_more(void)
{
    struct puppet leader = new_leader(), member = new_puppet(), bystander = new_puppet();

    CHECK(setpgid(member.pid, leader.pid) == 0);
    GIVES(pgrp_killpg(leader.pid, SIGTERM), 0);
    CHECK(fatal_signal(status_of(leader.pid)) == SIGTERM && fatal_signal(status_of(member.pid)) == SIGTERM);
    CHECK(ask(bystander, do_nothing, 0, 0) == 0);
}

static void killpg_takes_zero_for_the_callers_group(void)
{
    struct puppet member;

    CHECK(setpgid(0, 0) == 0);
    member = new_puppet();
    signal(SIGTERM, SIG_IGN);
    GIVES(pgrp_killpg(0, SIGTERM), 0);
    CHECK(fatal_signal(status_of(member.pid)) == SIGTERM);
}

static void killpg_errors(void)
{
    pid_t gone = dead_pid();

    FAILS(pgrp_killpg(-1, 0), EINVAL);
    FAILS(pgrp_killpg(-getpid(), 0), EINVAL);
    FAILS(pgrp_killpg(INT_MIN, 0), EINVAL);
    FAILS(pgrp_killpg(gone, 0), ESRCH);
    FAILS(pgrp_killpg(getpgid(0), 12345), EINVAL);
}

static void killpg_does_not_broadcast_for_group_1(void)
{
    /* The broadcast would succeed, since we may signal our parent. */
    CHECK(kill(-1, 0) == 0);
    FAILS(pgrp_killpg(1, 0), EPERM);
}

static void as_group_1(void)
{
    FAILS(pgrp_killpg(1, 0), EPERM);
    CHECK(setpgid(0, 0) == 0 && getpgid(0) == 1);
    /* Here the broadcast would fail, since it passes over the caller and we are alone. */
    FAILS(kill(-1, 0), ESRCH);
    GIVES(pgrp_killpg(1, 0), 0);
}

static void killpg_reaches_group_1_from_within(void)
{
    in_pid_namespace(as_group_1);
}

static void as_group_0(void)
{
    struct puppet child = new_puppet();

    GIVES(pgrp_getpgrp(), 0);
    GIVES(pgrp_getpgid(child.pid), 0);
    GIVES(pgrp_bsd_getpgrp(0), 0);
    GIVES(pgrp_getsid(0), 0);
    FAILS(pgrp_killpg(1, 0), EPERM);

    /* "The current group" must not turn into setpgid's own meaning of 0. */
    GIVES(pgrp_vms_setpgid(0, 0), 0);
    GIVES(pgrp_vms_setpgid(child.pid, 0), 0);
    CHECK(getpgid(0) == 0 && getpgid(child.pid) == 0);
    make_exec(child);
    FAILS(pgrp_vms_setpgid(child.pid, 0), EACCES);
    /* Nor is a process in group 0 "already in" the group that argument 0 asks for. */
    FAILS(pgrp_ensure_group(child.pid, 0), EACCES);

    GIVES(pgrp_posix_setpgrp(), 1);
}

static void zero_is_an_id_inside_a_pid_namespace(void)
{
    in_pid_namespace(as_group_0);
}

static void the_library_describes_itself(void)
{
    GIVES(pgrp_has_job_control(), 1);
    CHECK(strcmp(pgrp_version(), EXPECTED_VERSION) == 0);
}

const struct test_case cases[] = {
    CASE(setpgid_takes_zero_for_the_caller_and_its_id),
    CASE(setpgid_takes_group_zero_for_the_targets_id),
    CASE(setpgid_joins_a_group),
    CASE(setpgid_eacces_after_exec),
    CASE(setpgid_einval_for_a_negative_group),
    CASE(setpgid_eperm_for_a_session_leader),
    CASE(setpgid_eperm_for_a_child_in_another_session),
    CASE(setpgid_eperm_for_a_group_outside_the_session),
    CASE(setpgid_esrch_for_a_stranger),
    CASE(queries_tell_process_group_and_session_apart),
    CASE(queries_about_another_session),
    CASE(queries_about_a_zombie),
    CASE(queries_esrch_for_no_such_process),
    CASE(setsid_makes_a_session_and_a_group),
    CASE(setsid_eperm_for_a_group_leader),
    CASE(setsid_eperm_when_a_group_bears_the_callers_id),
    CASE(killpg_reaches_the_whole_group_and_no_more),
    CASE(killpg_takes_zero_for_the_callers_group),
    CASE(killpg_errors),
    CASE(killpg_does_not_broadcast_for_group_1),
    CASE(killpg_reaches_group_1_from_within),
    CASE(zero_is_an_id_inside_a_pid_namespace),
    CASE(the_library_describes_itself),
    {NULL, NULL},
};
