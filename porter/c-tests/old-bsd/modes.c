/* Terminal modes, through the layer. */

#include "../../../c-tests/harness.h"
#include "witness.h"

#include <poll.h>
#include <sgtty.h>
#include <sys/file.h>

int expand_tabs_beside_termios(int fd);

struct modes {
    struct sgttyb basics;
    struct tchars characters;
    struct ltchars more;
    int local;
};

static int master, tty;

static void open_terminal(void)
{
    struct terminal terminal = new_terminal();

    master = terminal.master, tty = log_in(terminal);
}

static struct modes get(void)
{
    struct modes modes;

    memset(&modes, 0, sizeof modes);
    GIVES(gtty(tty, &modes.basics), 0);
    GIVES(ioctl(tty, TIOCGETC, &modes.characters), 0);
    GIVES(ioctl(tty, TIOCGLTC, &modes.more), 0);
    GIVES(ioctl(tty, TIOCLGET, &modes.local), 0);
    return modes;
}

/* The four parts, in any of eight orders. */
static void put(struct modes modes)
{
    int requests[] = {rand() % 2 ? TIOCSETP : TIOCSETN, TIOCSETC, TIOCSLTC, TIOCLSET};
    void *parts[] = {&modes.basics, &modes.characters, &modes.more, &modes.local};

    for (int at = rand(), step = rand() % 2 ? 1 : 3, left = 4; left--; at = at % 4 + step)
        GIVES(ioctl(tty, requests[at % 4], parts[at % 4]), 0);
}

static int is_as(struct snapshot before)
{
    struct snapshot now = snapshot(tty);

    return memcmp(&now, &before, sizeof now) == 0;
}

static void each_flag_reaches_the_kernel(void)
{
    static const struct { int on, off, local_on, local_off; const char *shown; } rows[] = {
        {CBREAK, ECHO, 0, 0, "-icanon isig opost icrnl -echo"},
        {RAW, 0, 0, 0, "-icanon -isig -iexten -ixon -icrnl -opost -istrip echo"},
        {TANDEM | LCASE, CRMOD, 0, 0, "ixoff iuclc olcuc -icrnl -onlcr icanon"},
        {XTABS | CR1 | BS1, 0, 0, 0, "tab3 cr1 bs1"},
        {0, 0, LTOSTOP | LNOFLSH | LNOHANG | LLITOUT, 0, "tostop noflsh clocal -opost"},
        {0, 0, 0, LCRTERA | LCRTKIL | LCTLECH | LDECCTQ | LPASS8, "-echoe -echoke -echoctl ixany istrip"},
    };
    struct snapshot before = (open_terminal(), snapshot(tty));
    struct modes saved = get(), modes;

    CHECK(saved.basics.sg_flags == (ECHO | CRMOD) && saved.basics.sg_ospeed == EXTB);
    CHECK(saved.characters.t_intrc == 3 && saved.characters.t_brkc == (char)-1);
    for (size_t at = 0; at < sizeof rows / sizeof *rows; at++) {
        modes = saved;
        modes.basics.sg_flags = (short)((modes.basics.sg_flags | rows[at].on) & ~rows[at].off);
        GIVES(stty(tty, &modes.basics), 0);
        GIVES(ioctl(tty, TIOCLBIS, &rows[at].local_on), 0);
        GIVES(ioctl(tty, TIOCLBIC, &rows[at].local_off), 0);
        CHECK(shows(tty, rows[at].shown));
        put(saved);
        CHECK(is_as(before));
    }
    modes = saved;
    modes.basics.sg_ispeed = modes.basics.sg_ospeed = B1200, modes.characters.t_quitc = (char)-1;
    put(modes);
    CHECK(shows(tty, "b1200") && quit_character(tty) == 0);
    impose(tty, "-hupcl");
    CHECK(ioctl(tty, TIOCHPCL, 0) == 0 && shows(tty, "hupcl"));
}

static struct modes varied(struct modes modes)
{
    char *bytes = (char *)&modes;

    for (int left = rand() % 6; left--;) {
        bytes[2 + rand() % 16] ^= (char)(1 << rand() % 8);
        modes.basics.sg_flags ^= (short)(1 << rand() % 8);
        modes.local ^= 1 << rand() % 16;
    }
    if (rand() % 8 == 0)
        modes.basics.sg_ispeed = (char)(1 + rand() % 15), modes.basics.sg_ospeed = (char)(1 + rand() % 15);
    return modes;
}

/* From any termios, through any modes and back. */
static void the_round_trip_is_exact(void)
{
    const char *seed = getenv("PGRP_TEST_SEED");

    srand(seed ? (unsigned)atoi(seed) : 1989);
    open_terminal();
    for (int round = 0; round < 2000; round++) {
        struct snapshot before = (scramble(tty), snapshot(tty));
        struct modes saved = get(), modes = saved, found;

        put(saved);
        CHECK(is_as(before));
        for (int left = rand() % 4; left--;) {
            put(modes = varied(modes));
            found = get();
            CHECK(memcmp(&found, &modes, sizeof found) == 0);
        }
        put(saved);
        CHECK(is_as(before));
    }
}

static void go_raw(void)
{
    struct modes modes = get();

    modes.basics.sg_flags = RAW;
    put(modes);
}

static void what_others_change_is_kept_or_put_back(void)
{
    struct snapshot before = (open_terminal(), impose(tty, "-ixon -iexten -icrnl"), snapshot(tty));
    struct modes saved = get();

    in_child(go_raw);
    CHECK(get().basics.sg_flags == RAW);
    put(saved);
    CHECK(is_as(before));

    impose(tty, "iutf8");
    go_raw();
    put(saved);
    CHECK(shows(tty, "iutf8 icanon -ixon"));
}

static void no_discipline_reaches_the_kernel(void)
{
    int discipline;

    open_terminal();
    CHECK(ioctl(tty, TIOCGETD, &discipline) == 0 && discipline == NTTYDISC);
    for (int wanted = OTTYDISC; wanted <= NTTYDISC; wanted += 2) {
        GIVES(ioctl(tty, TIOCSETD, &wanted), 0);
        CHECK(ioctl(tty, TIOCGETD, &discipline) == 0 && discipline == wanted);
        CHECK(kernel_discipline(tty) == 0);
    }
    discipline = 99;
    FAILS(ioctl(tty, TIOCSETD, &discipline), ENXIO);
}

/* How much is waiting to be read, after a line has been typed and then `request` made. */
static int left_after(int fd, int request, void *argument)
{
    struct pollfd ready = {tty, POLLIN, 0};
    char line[8];
    int count;

    CHECK(write(master, "x\n", 2) == 2 && poll(&ready, 1, -1) == 1);
    GIVES(ioctl(fd, request, argument), 0);
    CHECK(ioctl(tty, FIONREAD, &count) == 0 && (count == 0 || read(tty, line, 8) == count));
    return count;
}

static void queues_are_flushed_stopped_and_started(void)
{
    struct sgttyb basics = (open_terminal(), get().basics);
    int both = 0, input = FREAD, output = FWRITE;

    CHECK(left_after(tty, TIOCSETN, &basics) == 2 && left_after(tty, TIOCSETP, &basics) == 0);
    CHECK(left_after(tty, TIOCFLUSH, &output) == 2 && left_after(tty, TIOCFLUSH, &input) == 0);
    CHECK(left_after(tty, TIOCFLUSH, &both) == 0 && left_after(master, TIOCFLUSH, NULL) == 0);
    CHECK(fcntl(tty, F_SETFL, O_NONBLOCK) == 0);
    GIVES(ioctl(tty, TIOCSTOP, 0), 0);
    FAILS(write(tty, "x", 1), EAGAIN);
    GIVES(ioctl(tty, TIOCSTART, 0), 0);
    GIVES(write(tty, "x", 1), 1);
}

static void errors_are_the_usual_ones_and_other_requests_pass(void)
{
    struct winsize size = {24, 91, 0, 0};
    struct sgttyb basics;
    int ends[2];

    open_terminal();
    CHECK(pipe(ends) == 0);
    FAILS(gtty(ends[0], &basics), ENOTTY);
    FAILS(ioctl(ends[0], TIOCFLUSH, NULL), ENOTTY);
    FAILS(ioctl(-1, TIOCSETP, &basics), EBADF);
    FAILS(ioctl(tty, TIOCGETP, NULL), EFAULT);
    GIVES(ioctl(tty, TIOCSWINSZ, &size), 0);
    size.ws_col = 0;
    CHECK(ioctl(master, TIOCGWINSZ, &size) == 0 && size.ws_col == 91);
}

static void a_background_change_starts_from_the_modes_that_it_is_given(void)
{
    struct modes modes = (open_terminal(), get());
    pid_t job;

    impose(tty, "-icanon");
    if ((job = spawn()) == 0)
        _exit(setpgid(0, 0) != 0 || ioctl(tty, TIOCSETC, &modes.characters) != 0);
    CHECK(WSTOPSIG(status_of(job)) == SIGTTOU);
    impose(tty, "icanon");
    CHECK(tcsetpgrp(tty, job) == 0 && kill(job, SIGCONT) == 0 && status_of(job) == 0);
    CHECK(shows(tty, "icanon"));
}

static void a_file_that_uses_termios_keeps_its_values(void)
{
    open_terminal();
    GIVES(expand_tabs_beside_termios(tty), 0);
    CHECK(shows(tty, "tab3 cr1 tostop") && (get().basics.sg_flags & ALLDELAY) == (XTABS | CR1));
}

const struct test_case cases[] = {
    CASE(each_flag_reaches_the_kernel),
    CASE(the_round_trip_is_exact),
    CASE(what_others_change_is_kept_or_put_back),
    CASE(no_discipline_reaches_the_kernel),
    CASE(queues_are_flushed_stopped_and_started),
    CASE(errors_are_the_usual_ones_and_other_requests_pass),
    CASE(a_background_change_starts_from_the_modes_that_it_is_given),
    CASE(a_file_that_uses_termios_keeps_its_values),
    {NULL, NULL},
};
