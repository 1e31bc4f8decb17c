/* The terminal calls, and the job control that rests on them, on a real pseudo-terminal. */

#include "harness.h"

#include <sys/ioctl.h>

static struct terminal terminal;
static int tty;

static void open_session(void)
{
    terminal = new_terminal();
    tty = log_in(terminal);
}

static pid_t foreground(void)
{
    pid_t group;

    CHECK(ioctl(terminal.master, TIOCGPGRP, &group) == 0);
    return group;
}

static void the_foreground_group_can_be_read_and_set(void)
{
    pid_t job;

    open_session();
    job = new_leader().pid;
    GIVES(pgrp_tcgetpgrp(tty), getpid());
    GIVES(pgrp_tcsetpgrp(tty, job), 0);
    CHECK(foreground() == job);
    GIVES(pgrp_tcgetpgrp(tty), job);
}

static int open_no_terminal(void)
{
#ifdef XNU
    /* Its /dev/null answers ENODEV. */
    FILE *file = tmpfile();

    CHECK(file);
    return fileno(file);
#else
    return open("/dev/null", O_RDWR);
#endif
}

static void terminal_errors(void)
{
    pid_t old_group = getpgid(0);
    int file = open_no_terminal(), other = open(new_terminal().path, O_RDWR | O_NOCTTY);

    open_session();
    FAILS(pgrp_tcgetpgrp(-1), EBADF);
    FAILS(pgrp_tcgetpgrp(file), ENOTTY);
    if (MAY_READ_ANY_FOREGROUND)
        CHECK(pgrp_tcgetpgrp(other) > 0);
    else
        FAILS(pgrp_tcgetpgrp(other), ENOTTY);
    for (int i = 0; i < 2; i++) {
        action set = i ? pgrp_set_foreground : pgrp_tcsetpgrp;

        FAILS(set(-1, getpid()), EBADF);
        FAILS(set(file, getpid()), ENOTTY);
        FAILS(set(other, getpid()), ENOTTY);
        FAILS(set(tty, -1), NEGATIVE_FOREGROUND_ERROR);
        FAILS(set(tty, old_group), EPERM);
    }
    CHECK(foreground() == getpid());
}

static void as_a_new_session(void)
{
    CHECK(has_terminal());
    GIVES(pgrp_setsid(), getpid());
    CHECK(!has_terminal());
}

static void setsid_drops_the_terminal(void)
{
    open_session();
    in_child(as_a_new_session);
}

static void check_stopped(struct puppet job, int by)
{
    int status = status_of(job.pid);

    kill(job.pid, SIGKILL);
    CHECK(WIFSTOPPED(status) && WSTOPSIG(status) == by);
}

static void tcsetpgrp_stops_a_background_caller(void)
{
    struct puppet job;

    open_session();
    job = new_leader();
    tell(job, pgrp_tcsetpgrp, tty, job.pid);
    if (TCSETPGRP_STOPS_THE_BACKGROUND) {
        check_stopped(job, SIGTTOU);
        CHECK(foreground() == getpid());
    } else {
        CHECK(reply_from(job) == 0 && foreground() == job.pid);
    }
}

static void set_foreground_works_from_the_background(void)
{
    struct puppet job;

    open_session();
    job = new_leader();
    GIVES(ask(job, pgrp_set_foreground, tty, job.pid), 0);
    CHECK(foreground() == job.pid);
}

/* One beyond the first word of a mask, where the system has any. */
#ifdef SIGRTMIN
#define HIGH_SIGNAL (SIGRTMIN + 3)
#else
#define HIGH_SIGNAL SIGUSR2
#endif

static void set_foreground_restores_the_mask(void)
{
    open_session();
    for (int blocked = 0; blocked < 2; blocked++) {
        sigset_t before, after;

        sigemptyset(&before);
        sigaddset(&before, SIGUSR1);
        sigaddset(&before, HIGH_SIGNAL);
        if (blocked)
            sigaddset(&before, SIGTTOU);
        CHECK(sigprocmask(SIG_SETMASK, &before, NULL) == 0);
        GIVES(pgrp_set_foreground(tty, getpid()), 0);
        FAILS(pgrp_set_foreground(-1, getpid()), EBADF);
        CHECK(sigprocmask(SIG_SETMASK, NULL, &after) == 0);
        for (int number = 1; number <= HIGH_SIGNAL; number++)
            CHECK(sigismember(&before, number) == sigismember(&after, number));
    }
}

static void as_a_shell(void)
{
    pid_t original = pgrp_getpgrp();

    GIVES(pgrp_setpgid(0, 0), 0);
    GIVES(pgrp_set_foreground(tty, getpid()), 0);
    CHECK(foreground() == getpid());
    GIVES(pgrp_set_foreground(tty, original), 0);
    GIVES(pgrp_setpgid(0, original), 0);
    CHECK(getpgid(0) == getppid());
}

static void a_shell_returns_to_its_original_group(void)
{
    open_session();
    in_child(as_a_shell);
    CHECK(foreground() == getpid());
}

static int read_a_byte(int fd, int unused)
{
    char byte;

    (void)unused;
    return (int)read(fd, &byte, 1);
}

static void a_background_read_gets_sigttin(void)
{
    struct puppet job;

    open_session();
    job = new_puppet();
    GIVES(pgrp_bsd_setpgrp(job.pid, job.pid), 0);
    tell(job, read_a_byte, tty, 0);
    check_stopped(job, SIGTTIN);
}

static void control_c_reaches_only_the_foreground_group(void)
{
    struct puppet first, second, background;

    open_session();
    turn_off_echo(tty);
    first = new_puppet(), second = new_puppet(), background = new_leader();
    GIVES(pgrp_ensure_group(first.pid, 0), 0);
    GIVES(pgrp_ensure_group(second.pid, first.pid), 0);
    GIVES(pgrp_set_foreground(tty, first.pid), 0);
    CHECK(write(terminal.master, "\003", 1) == 1);
    CHECK(fatal_signal(status_of(first.pid)) == SIGINT && fatal_signal(status_of(second.pid)) == SIGINT);
    CHECK(ask(background, do_nothing, 0, 0) == 0);
}

static int take_terminal(int first, int second)
{
    (void)first, (void)second;
    close(terminal.master);
    return pgrp_setsid() == getpid() && acquire(terminal) >= 0;
}

static void a_hangup_sends_sighup(void)
{
    struct puppet shell;

    terminal = new_terminal();
    shell = new_puppet();
    CHECK(ask(shell, take_terminal, 0, 0) && foreground() == shell.pid);
    close(terminal.master);
    CHECK(fatal_signal(status_of(shell.pid)) == SIGHUP);
}

static int arrivals[2];

static void note_arrival(int number)
{
    CHECK(write(arrivals[1], &number, sizeof number) == sizeof number);
}

static void as_the_parent_of_a_stopped_job(void)
{
    struct sigaction noting = {.sa_handler = note_arrival};
    pid_t job;

    CHECK(pgrp_setsid() > 0);
    if ((job = spawn()) == 0) {
        sigfillset(&noting.sa_mask);
        CHECK(sigaction(SIGHUP, &noting, NULL) == 0 && sigaction(SIGCONT, &noting, NULL) == 0);
        GIVES(pgrp_sysv_setpgrp(), 0);
        raise(SIGSTOP);
        _exit(0);
    }
    CHECK(is_stopped(status_of(job)));
}

static void an_orphaned_stopped_group_gets_sighup_then_sigcont(void)
{
    int number;

    CHECK(pipe(arrivals) == 0);
    in_child(as_the_parent_of_a_stopped_job);
    close(arrivals[1]);
    CHECK(read(arrivals[0], &number, sizeof number) == sizeof number && number == SIGHUP);
    CHECK(read(arrivals[0], &number, sizeof number) == sizeof number && number == SIGCONT);
}

const struct test_case cases[] = {
    CASE(the_foreground_group_can_be_read_and_set),
    CASE(terminal_errors),
    CASE(setsid_drops_the_terminal),
    CASE(tcsetpgrp_stops_a_background_caller),
    CASE(set_foreground_works_from_the_background),
    CASE(set_foreground_restores_the_mask),
    CASE(a_shell_returns_to_its_original_group),
    CASE(a_background_read_gets_sigttin),
    CASE(control_c_reaches_only_the_foreground_group),
    CASE(a_hangup_sends_sighup),
    CASE(an_orphaned_stopped_group_gets_sighup_then_sigcont),
    {NULL, NULL},
};
