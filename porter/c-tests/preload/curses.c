/* Real ncurses beside old code. Its SIGTSTP handler saves the terminal's modes
 * only if getpgrp() says that it is in the foreground. */

#include "../../../c-tests/harness.h"

#include <curses.h>
#include <termios.h>

int old_getpgrp(int pid);

static void curses_keeps_its_modes_across_a_stop(void)
{
    int tty = log_in(new_terminal());
    FILE *stream = fdopen(tty, "r+");
    struct termios modes;

    CHECK(dup2(tty, 0) == 0 && newterm("vt100", stream, stream) != NULL && refresh() == OK);
    /* It saves them only once it has been resumed before. */
    CHECK(endwin() == OK && refresh() == OK && tcgetattr(tty, &modes) == 0);
    modes.c_cc[VERASE] = '%';
    CHECK(tcsetattr(tty, TCSANOW, &modes) == 0);
    /* A session leader's group is orphaned, so the stop itself is discarded. */
    raise(SIGTSTP);
    CHECK(tcgetattr(tty, &modes) == 0 && modes.c_cc[VERASE] == '%');
    FAILS(old_getpgrp(INT_MAX), ESRCH);
}

const struct test_case cases[] = {CASE(curses_keeps_its_modes_across_a_stop), {NULL, NULL}};
