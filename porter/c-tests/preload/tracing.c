/* Tracing never harms the program. To be run under the preload, in the bsd
 * dialect, with PGRP_TRACE a file for the file_ cases and /dev/stderr for the rest. */

#include "../../../c-tests/harness.h"

#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <termios.h>

int old_setpgrp(int pid, int pgid);
int old_getpgrp(int pid);

static int is_pending(int number)
{
    sigset_t pending;

    CHECK(sigpending(&pending) == 0);
    return sigismember(&pending, number);
}

/* Makes traced calls, which must leave errno, the mask and the descriptors as they were. */
static void make_calls(void)
{
    int lowest = dup(1);
    sigset_t mask;

    close(lowest);
    GIVES(old_getpgrp(0), getpgid(0));
    FAILS(old_setpgrp(0, -5), EINVAL);
    CHECK(dup(1) == lowest && close(lowest) == 0);
    CHECK(sigprocmask(SIG_SETMASK, NULL, &mask) == 0 && !sigismember(&mask, SIGTERM));
}

static void stderr_has_no_reader(void)
{
    int ends[2];
    sigset_t sigpipe;

    CHECK(pipe(ends) == 0 && dup2(ends[1], 2) == 2 && close(ends[0]) == 0);
    make_calls();

    sigemptyset(&sigpipe);
    sigaddset(&sigpipe, SIGPIPE);
    CHECK(sigprocmask(SIG_BLOCK, &sigpipe, NULL) == 0);
    make_calls();
    CHECK(!is_pending(SIGPIPE));
    /* The program's own signal is not ours to take. */
    raise(SIGPIPE);
    make_calls();
    CHECK(is_pending(SIGPIPE));
}

static void stderr_is_never_read(void)
{
    int ends[2], queued;

    CHECK(pipe(ends) == 0 && dup2(ends[1], 2) == 2);
    for (int round = 0; round < 3000; round++)
        make_calls();
    CHECK(ioctl(ends[0], FIONREAD, &queued) == 0 && queued > 0);
}

static void stderr_is_closed(void)
{
    close(2);
    make_calls();
}

static void as_a_background_job(void)
{
    CHECK(old_setpgrp(0, getpid()) == 0);
    make_calls();
}

static void stderr_is_a_terminal_that_stops_background_writers(void)
{
    struct terminal terminal = new_terminal();
    struct termios modes;
    char byte;

    CHECK(dup2(log_in(terminal), 2) == 2 && tcgetattr(2, &modes) == 0);
    modes.c_lflag |= TOSTOP;
    CHECK(tcsetattr(2, TCSANOW, &modes) == 0);
    in_child(as_a_background_job);
    CHECK(read(terminal.master, &byte, 1) == 1);
}

static const char *fresh_trace(void)
{
    static char path[PATH_MAX];

    CHECK(realpath(".", path) != NULL);
    unlink(strcat(path, "/trace"));
    return path;
}

static void file_is_written_from_a_signal_handler(void)
{
    const char *path = fresh_trace();
    struct stat written;

    signal(SIGUSR1, (void (*)(int))make_calls);
    CHECK(chdir("/") == 0 && raise(SIGUSR1) == 0);
    CHECK(stat(path, &written) == 0 && written.st_size > 0);
}

static void file_is_a_terminal(void)
{
    struct terminal terminal = new_terminal();
    int held = open(terminal.path, O_RDWR | O_NOCTTY);
    char byte;

    CHECK(held >= 0 && setsid() > 0 && symlink(terminal.path, fresh_trace()) == 0);
    make_calls();
    CHECK(read(terminal.master, &byte, 1) == 1 && !has_terminal());
    fresh_trace();
}

static void file_is_a_fifo_with_no_reader(void)
{
    CHECK(mkfifo(fresh_trace(), 0600) == 0);
    make_calls();
    fresh_trace();
}

static void file_is_over_the_size_limit(void)
{
    struct rlimit nothing = {0, 0};

    fresh_trace();
    CHECK(setrlimit(RLIMIT_FSIZE, &nothing) == 0);
    make_calls();
}

const struct test_case cases[] = {
    CASE(stderr_has_no_reader),
    CASE(stderr_is_never_read),
    CASE(stderr_is_closed),
    CASE(stderr_is_a_terminal_that_stops_background_writers),
    CASE(file_is_written_from_a_signal_handler),
    CASE(file_is_a_terminal),
    CASE(file_is_a_fifo_with_no_reader),
    CASE(file_is_over_the_size_limit),
    {NULL, NULL},
};
