/* The controlling terminal, and the old names of pseudo-terminals, through the layer. */

#include "../../../c-tests/harness.h"

#include <sys/ioctl.h>
#include <sys/stat.h>

static struct terminal line;

static void claim_line(void)
{
    int self = getpid(), fd = open(line.path, O_RDWR);

    GIVES(ioctl(fd, TIOCSPGRP, &self), 0);
    GIVES(setpgrp(0, self), 0);
    CHECK(getsid(0) == self && tcgetpgrp(fd) == self);
}

static void change_terminal(void)
{
    GIVES(ioctl(open("/dev/tty", O_RDWR), TIOCNOTTY, 0), 0);
    CHECK(!has_terminal());
    claim_line();
}

static void change_it_as_a_leader(void)
{
    CHECK(setpgid(0, 0) == 0);
    change_terminal();
}

static void change_it_by_group_0(void)
{
    GIVES(setpgrp(0, 0), 0);
    claim_line();
}

static void a_child_takes_a_new_terminal(void)
{
    void (*ways[])(void) = {claim_line, change_terminal, change_it_as_a_leader, change_it_by_group_0};

    for (int at = 0; at < 4; at++) {
        /* The first has no terminal to shed. */
        if (at == 1)
            log_in(new_terminal());
        line = new_terminal();
        in_child(ways[at]);
    }
}

static void keep_terminal(void)
{
    int self = getpid(), fd = open(line.path, O_RDWR);

    FAILS(ioctl(fd, TIOCNOTTY, 0), ENOTTY);
    FAILS(ioctl(fd, TIOCSPGRP, &self), ENOTTY);
    CHECK(has_terminal());
}

static void no_terminal_is_lost_by_accident(void)
{
    int tty = log_in(new_terminal());
    struct puppet job = new_leader();

    line = new_terminal();
    in_child(keep_terminal);
    CHECK(tcsetpgrp(tty, job.pid) == 0);
    GIVES(ioctl(tty, TIOCNOTTY, 0), 0);
    GIVES(ask(job, do_nothing, 0, 0), 0);
}

static void write_to_slave(void)
{
    CHECK(write(open("/dev/ttyq3", O_WRONLY), "x", 1) == 1);
}

static void old_names_lead_to_a_real_pair(void)
{
    struct stat by_name, real;
    int master, other;
    char byte;

    CHECK(stat("/dev/ptyq3", &by_name) == 0 && S_ISCHR(by_name.st_mode));
    FAILS(open("/dev/ttyq3", O_RDWR | O_CREAT, 0600), ENOENT);
    CHECK((master = open("/dev/ptyq3", O_RDWR)) >= 0 && (other = open("/dev/ptyq4", O_RDWR)) >= 0);
    FAILS(open("/dev/ptyq3", O_RDWR), EIO);
    CHECK(dup(0) == other + 1);
    GIVES(access("/dev/ttyq3", R_OK | W_OK), 0);
    GIVES(chmod("/dev/ttyq3", 0604), 0);
    GIVES(chown("/dev/ttyq3", getuid(), getgid()), 0);
    CHECK(stat("/dev/ttyq3", &by_name) == 0 && stat(ptsname(master), &real) == 0);
    CHECK(by_name.st_rdev == real.st_rdev && (real.st_mode & 0777) == 0604 && real.st_gid == getgid());
    in_child(write_to_slave);
    CHECK(read(master, &byte, 1) == 1 && byte == 'x');

    FAILS(open("/dev/ptyq3x", O_RDWR), ENOENT);
    FAILS(access("/dev/ptyqg", F_OK), ENOENT);
    CHECK(close(master) == 0 && open("/dev/ptyq3", O_RDWR) == master);
}

static void a_name_never_reaches_a_terminal_of_someone_elses(void)
{
    struct stat before, after;
    int master = open("/dev/ptyq5", O_RDWR);

    CHECK(stat("/dev/ptmx", &before) == 0 && chmod("/dev/ptyq5", before.st_mode | S_IXUSR) == 0);
    CHECK(stat("/dev/ptmx", &after) == 0 && after.st_mode == before.st_mode);
    /* This is likely to get the same number, and the same descriptor. */
    CHECK(close(master) == 0);
    line = new_terminal();
    FAILS(chmod("/dev/ttyq5", 0666), ENOENT);
    FAILS(chown("/dev/ttyq5", getuid(), getgid()), ENOENT);
    FAILS(open("/dev/ttyq5", O_RDWR), ENOENT);
    FAILS(chmod("/dev/ttyq6", 0666), ENOENT);
}

const struct test_case cases[] = {
    CASE(a_child_takes_a_new_terminal),
    CASE(no_terminal_is_lost_by_accident),
    CASE(old_names_lead_to_a_real_pair),
    CASE(a_name_never_reaches_a_terminal_of_someone_elses),
    {NULL, NULL},
};
