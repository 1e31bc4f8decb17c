/* usage: PROGRAM [PREFIX]   runs the cases whose names start with PREFIX */

#include "harness.h"

#include <sys/ioctl.h>
#include <termios.h>

enum { SKIPPED = 77 };

char *own_path;

void fail(const char *file, int line, const char *what)
{
    dprintf(1, "%s:%d: failed: %s (errno %d)\n", file, line, what, errno);
    _exit(1);
}

void skip(const char *why)
{
    dprintf(1, "SKIPPED: %s\n", why);
    _exit(SKIPPED);
}

void expect(const char *file, int line, const char *call, long got, long wanted, int wanted_errno)
{
    if (got == wanted && errno == wanted_errno)
        return;
    dprintf(1, "%s:%d: %s gave %ld with errno %d, not %ld with errno %d\n", file, line, call, got,
            errno, wanted, wanted_errno);
    _exit(1);
}

pid_t spawn(void)
{
    pid_t pid = fork();

    CHECK(pid >= 0);
    if (pid == 0)
        alarm(TIME_LIMIT);
    return pid;
}

int status_of(pid_t child)
{
    int status;

    CHECK(waitpid(child, &status, WUNTRACED) == child);
    return status;
}

int exit_code(int status)
{
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

int fatal_signal(int status)
{
    return WIFSIGNALED(status) ? WTERMSIG(status) : -1;
}

int is_stopped(int status)
{
    return WIFSTOPPED(status);
}

void in_child(void (*action)(void))
{
    pid_t child = spawn();
    int status;

    if (child == 0) {
        action();
        _exit(0);
    }
    status = status_of(child);
    if (WIFEXITED(status) && WEXITSTATUS(status) != 0)
        _exit(WEXITSTATUS(status));
    if (WIFSTOPPED(status))
        kill(child, SIGKILL);
    if (fatal_signal(status) == SIGALRM)
        dprintf(1, "the time limit of %d seconds has passed\n", TIME_LIMIT);
    else if (status != 0)
        dprintf(1, "a child ended with status %#x\n", (unsigned)status);
    CHECK(status == 0);
}

pid_t dead_pid(void)
{
    pid_t child = spawn();

    if (child == 0)
        _exit(0);
    status_of(child);
    return child;
}

pid_t new_zombie(void)
{
    pid_t child = spawn();
    siginfo_t info;

    if (child == 0)
        _exit(7);
    CHECK(waitid(P_PID, (id_t)child, &info, WEXITED | WNOWAIT) == 0);
    return child;
}

void new_pipe(int ends[2])
{
    CHECK(pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 && fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0);
}

struct request {
    action function;
    int first, second;
};

void serve(int requests, int replies)
{
    struct request request;

    /* Standard input, so that after exec `cat` lives just as long. */
    CHECK(dup2(requests, 0) == 0);
    while (read(0, &request, sizeof request) == sizeof request) {
        int reply[2];

        errno = UNTOUCHED;
        reply[0] = request.function(request.first, request.second);
        reply[1] = errno;
        CHECK(write(replies, reply, sizeof reply) == sizeof reply);
    }
    _exit(0);
}

struct puppet new_puppet(void)
{
    int requests[2], replies[2];
    pid_t pid;

    new_pipe(requests), new_pipe(replies);
    if ((pid = spawn()) == 0) {
        close(requests[1]);
        serve(requests[0], replies[1]);
    }
    close(requests[0]);
    close(replies[1]);
    return (struct puppet){pid, requests[1], replies[0]};
}

struct puppet new_leader(void)
{
    struct puppet puppet = new_puppet();

    CHECK(setpgid(puppet.pid, puppet.pid) == 0);
    return puppet;
}

struct puppet new_session_leader(void)
{
    struct puppet puppet = new_puppet();

    CHECK(ask(puppet, do_setsid, 0, 0) == puppet.pid);
    return puppet;
}

void tell(struct puppet puppet, action function, int first, int second)
{
    struct request request = {function, first, second};

    CHECK(write(puppet.requests, &request, sizeof request) == sizeof request);
}

int reply_from(struct puppet puppet)
{
    int reply[2];

    CHECK(read(puppet.replies, reply, sizeof reply) == sizeof reply);
    errno = reply[1];
    return reply[0];
}

int ask(struct puppet puppet, action function, int first, int second)
{
    tell(puppet, function, first, second);
    return reply_from(puppet);
}

void make_exec(struct puppet puppet)
{
    char byte;

    tell(puppet, do_exec, 0, 0);
    CHECK(read(puppet.replies, &byte, 1) == 0);
}

int do_nothing(int first, int second)
{
    (void)first, (void)second;
    return 0;
}

int do_setsid(int first, int second)
{
    (void)first, (void)second;
    return setsid();
}

int do_exec(int first, int second)
{
    (void)first, (void)second;
    return execlp("cat", "cat", (char *)NULL);
}

struct terminal new_terminal(void)
{
    struct terminal terminal;

    terminal.master = posix_openpt(O_RDWR | O_NOCTTY);
    CHECK(terminal.master >= 0 && grantpt(terminal.master) == 0 && unlockpt(terminal.master) == 0);
    CHECK(fcntl(terminal.master, F_SETFD, FD_CLOEXEC) == 0);
    snprintf(terminal.path, sizeof terminal.path, "%s", ptsname(terminal.master));
    return terminal;
}

int log_in(struct terminal terminal)
{
    CHECK(setsid() == getpid());
    return acquire(terminal);
}

int acquire(struct terminal terminal)
{
    int fd;

    CHECK(!has_terminal());
    CHECK((fd = open(terminal.path, O_RDWR)) >= 0);
    CHECK(has_terminal() == OPENING_ACQUIRES_A_TERMINAL);
    if (!OPENING_ACQUIRES_A_TERMINAL)
        CHECK(ioctl(fd, TIOCSCTTY, 0) == 0 && has_terminal());
    return fd;
}

int has_terminal(void)
{
    int fd = open("/dev/tty", O_RDWR);

    return fd >= 0 && close(fd) == 0;
}

void turn_off_echo(int tty)
{
    struct termios modes;

    CHECK(tcgetattr(tty, &modes) == 0);
    modes.c_lflag &= ~(tcflag_t)(ECHO | ECHONL);
    CHECK(tcsetattr(tty, TCSANOW, &modes) == 0);
}

#ifdef __linux__
#include "linux/system.c"
#else
void in_pid_namespace(void (*action)(void))
{
    (void)action;
    skip("PID namespaces need Linux");
}

#ifdef __FreeBSD__
#include <sys/sysctl.h>
#include <sys/user.h>

char state_of(pid_t pid)
{
    /* Unlike KERN_PROC_PID, this lists zombies. */
    int name[] = {CTL_KERN, KERN_PROC, KERN_PROC_SESSION, getsid(pid) > 0 ? getsid(pid) : getsid(0)};
    struct kinfo_proc all[64];
    size_t size = sizeof all;
    int state = 0;

    CHECK(sysctl(name, 4, all, &size, NULL, 0) == 0);
    for (size_t i = 0; i < size / sizeof *all; i++)
        if (all[i].ki_pid == pid)
            state = all[i].ki_stat;
    CHECK(state != 0);
    return state == SZOMB ? 'Z' : state == SSTOP ? 'T' : state == SSLEEP ? 'S' : 'R';
}
#else
char state_of(pid_t pid)
{
    (void)pid;
    skip("the harness cannot read a process's state on this system");
}
#endif
#endif

/* Whoever started us may have ignored or blocked signals, and that is inherited. */
static void reset_signals(void)
{
    sigset_t none;

    for (int number = 1; number < 32; number++)
        signal(number, SIG_DFL);
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

int main(int argc, char **argv)
{
    const char *prefix = argc > 1 ? argv[1] : "", *beyond = getenv("PGRP_TEST_BEYOND");
    int ran = 0, failed = 0;

    own_path = argv[0];
    reset_signals();
    for (const struct test_case *test = cases; test->name; test++) {
        pid_t leader;
        int status, skipped;

        if (strncmp(test->name, prefix, strlen(prefix)) != 0)
            continue;
        if (beyond && strstr(beyond, test->name)) {
            dprintf(1, "skipped %s, which is beyond this emulator\n", test->name);
            continue;
        }
        if ((leader = spawn()) == 0) {
            /* The case has a limit of its own, which it may renew. */
            alarm(0);
            CHECK(setsid() == getpid());
            in_child(test->run);
            _exit(0);
        }
        status = status_of(leader);
        skipped = WIFEXITED(status) && WEXITSTATUS(status) == SKIPPED;
        dprintf(1, "%s %s\n", status == 0 ? "ok" : skipped ? "skipped" : "FAILED", test->name);
        ran++;
        failed += status != 0 && !skipped;
    }
    return failed > 0 || ran == 0;
}
