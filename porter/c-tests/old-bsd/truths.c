/* Where Linux's own meaning is near BSD's, and not the same. */

#include "../../../c-tests/harness.h"
#include "witness.h"

#include <poll.h>
#include <setjmp.h>
#include <sgtty.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>

static struct terminal line;
static int tty;

static void open_line_and_get_it(void)
{
    CHECK(open(line.path, O_RDWR) >= 0 && has_terminal() && getsid(0) == getpid());
}

static void detach(void)
{
    GIVES(ioctl(tty, TIOCNOTTY, 0), 0);
    CHECK(!has_terminal());
    line = new_terminal();
}

static void detach_and_make_a_session(void)
{
    detach();
    GIVES(setsid(), getpid());
    open_line_and_get_it();
}

static void detach_and_leave_group_0(void)
{
    detach();
    in_child(open_line_and_get_it);
    GIVES(setpgrp(0, getpid()), 0);
    CHECK(open(line.path, O_RDWR) >= 0 && !has_terminal());
}

static void enter_and_leave_group_0(void)
{
    line = new_terminal();
    GIVES(setpgrp(0, 0), 0);
    in_child(open_line_and_get_it);
    GIVES(setpgrp(0, getpid()), 0);
    CHECK(open(line.path, O_RDWR) >= 0 && !has_terminal());
}

static void only_group_0_gains_a_terminal(void)
{
    struct terminal login = new_terminal();

    tty = log_in(login);
    FAILS(ioctl(login.master, TIOCNOTTY, 0), ENOTTY);
    in_child(detach_and_make_a_session);
    in_child(detach_and_leave_group_0);
    in_child(enter_and_leave_group_0);
}

static void a_sessions_leader_sheds_its_terminal_and_hangs_no_one_up(void)
{
    struct puppet member;

    tty = log_in(new_terminal());
    member = new_puppet();
    detach();
    GIVES(ask(member, do_nothing, 0, 0), 0);
    open_line_and_get_it();
}

static void a_bad_pointer_is_efault(void)
{
    int requests[] = {TIOCGETP, TIOCSETP, TIOCGETC, TIOCLSET, TIOCFLUSH, TIOCSPGRP, FIONREAD};
    char *read_only = mmap(NULL, 1, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), *volatile bad = (char *)0x2000;

    tty = log_in(new_terminal());
    for (size_t at = 0; at < sizeof requests / sizeof *requests; at++)
        FAILS(ioctl(tty, requests[at], bad), EFAULT);
    FAILS(ioctl(tty, TIOCGETP, read_only), EFAULT);
    FAILS(sigvec(SIGHUP, (struct sigvec *)bad, NULL), EFAULT);
    FAILS(open(bad, O_RDONLY), EFAULT);
}

static void fionread_fills_what_it_is_given(void)
{
    struct { int count, next; } narrow = {-1, -1};
    long wide = -1;
    int ends[2];

    CHECK(pipe(ends) == 0 && write(ends[1], "abc", 3) == 3);
    CHECK(ioctl(ends[0], FIONREAD, (char *)&wide) == 0 && wide == 3);
    CHECK(ioctl(ends[0], FIONREAD, &narrow.count) == 0 && narrow.count == 3 && narrow.next == -1);
}

static void a_flush_leaves_a_master_waiting_and_restarts_output(void)
{
    int both = 0;

    line = new_terminal();
    GIVES(ioctl(line.master, TIOCFLUSH, &both), 0);
    CHECK(poll(&(struct pollfd){line.master, POLLIN, 0}, 1, 0) == 0);
    tty = open(line.path, O_RDWR | O_NOCTTY | O_NONBLOCK);
    GIVES(ioctl(tty, TIOCSTOP, 0), 0);
    FAILS(write(tty, "x", 1), EAGAIN);
    GIVES(ioctl(tty, TIOCFLUSH, &both), 0);
    GIVES(write(tty, "x", 1), 1);
}

static void ring(int number)
{
    static int count;

    (void)number;
    CHECK(++count < 100 * TIME_LIMIT);
}

static void a_handler_ends_a_call_on_a_socket(void)
{
    static char block[1 << 22];
    struct sockaddr any = {.sa_family = AF_UNIX};
    int pair[2], listener = socket(AF_UNIX, SOCK_STREAM, 0);

    CHECK(socketpair(AF_UNIX, SOCK_STREAM, 0, pair) == 0 && signal(SIGALRM, ring) != SIG_ERR);
    CHECK(bind(listener, &any, sizeof any.sa_family) == 0 && listen(listener, 1) == 0);
    CHECK(setitimer(ITIMER_REAL, &(struct itimerval){{0, 10000}, {0, 10000}}, NULL) == 0);
    FAILS(recvfrom(pair[0], block, 1, 0, NULL, NULL), EINTR);
    FAILS(accept(listener, NULL, NULL), EINTR);
    CHECK(send(pair[0], block, sizeof block, 0) > 0);
    FAILS(send(pair[0], block, sizeof block, 0), EINTR);
    GIVES(recv(pair[1], block, 5, 0), 5);
}

static jmp_buf timed_out;

static void give_up(int number)
{
    longjmp(timed_out, number);
}

static void a_handler_ends_an_open_that_waits(void)
{
    struct sigaction after;

    CHECK(mkfifo("no-carrier", 0600) == 0 || errno == EEXIST);
    CHECK(signal(SIGALRM, ring) != SIG_ERR);
    CHECK(setitimer(ITIMER_REAL, &(struct itimerval){{0, 10000}, {0, 10000}}, NULL) == 0);
    FAILS(open("no-carrier", O_RDONLY), EINTR);
    if (setjmp(timed_out) == 0) {
        CHECK(signal(SIGALRM, give_up) == ring);
        CHECK(open("no-carrier", O_WRONLY) == INT_MIN);
    }
    CHECK(setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 0}}, NULL) == 0);
    CHECK(sigaction(SIGALRM, NULL, &after) == 0);
    CHECK(after.sa_handler == give_up && after.sa_flags & SA_RESTART);
}

static volatile sig_atomic_t rung;

static void note(int number)
{
    rung = number;
}

static void only_an_alarm_ends_a_sleep(void)
{
    CHECK(signal(SIGCHLD, note) != SIG_ERR && signal(SIGALRM, note) != SIG_ERR);
    if (spawn() == 0)
        _exit(usleep(10000));
    while (rung != SIGCHLD)
        GIVES(usleep(200000), 0);
    CHECK(setitimer(ITIMER_REAL, &(struct itimerval){{0, 10000}, {0, 10000}}, NULL) == 0);
    CHECK(sleep(TIME_LIMIT) > 0);
    CHECK(rung == SIGALRM);
}

static void a_read_in_cbreak_waits_for_a_key(void)
{
    struct sgttyb modes;

    tty = log_in(new_terminal());
    impose_polling(tty);
    GIVES(gtty(tty, &modes), 0);
    modes.sg_flags &= ~ECHO;
    GIVES(stty(tty, &modes), 0);
    CHECK(!is_polling(tty));
}

static void claim_the_terminal_in_vain(void)
{
    int self = getpid(), group = getpgrp(), session = getsid(0);

    FAILS(ioctl(tty, TIOCSPGRP, &self), EPERM);
    CHECK(getpgrp() == group && getsid(0) == session);
}

static void claim_it_from_another_session(void)
{
    GIVES(setsid(), getpid());
    in_child(claim_the_terminal_in_vain);
}

static void a_refused_terminal_leaves_the_group_alone(void)
{
    tty = log_in(new_terminal());
    in_child(claim_it_from_another_session);
}

static void sigio_harms_no_one_who_did_not_ask(void)
{
    struct terminal login = new_terminal();
    struct puppet member;
    char byte;

    tty = log_in(login);
    member = new_puppet();
    CHECK(fcntl(tty, F_SETFL, O_ASYNC) == 0 && write(login.master, "\n", 1) == 1 && read(tty, &byte, 1) == 1);
    GIVES(fcntl(tty, F_GETOWN), getpid());
    CHECK(raise(SIGIO) == 0 && signal(SIGIO, SIG_DFL) == SIG_DFL && raise(SIGIO) == 0);
    GIVES(ask(member, do_nothing, 0, 0), 0);
}

const struct test_case cases[] = {
    CASE(only_group_0_gains_a_terminal),
    CASE(a_sessions_leader_sheds_its_terminal_and_hangs_no_one_up),
    CASE(a_bad_pointer_is_efault),
    CASE(fionread_fills_what_it_is_given),
    CASE(a_flush_leaves_a_master_waiting_and_restarts_output),
    CASE(a_handler_ends_a_call_on_a_socket),
    CASE(a_handler_ends_an_open_that_waits),
    CASE(only_an_alarm_ends_a_sleep),
    CASE(a_read_in_cbreak_waits_for_a_key),
    CASE(a_refused_terminal_leaves_the_group_alone),
    CASE(sigio_harms_no_one_who_did_not_ask),
    {NULL, NULL},
};
