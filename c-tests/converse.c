/* usage: converse COMMAND [TYPED AWAITED]...
 *
 * Runs COMMAND on a new terminal. It types each text, and reads until the next has appeared. At the
 * end the command has to exit with 0, and leave the terminal's modes as they were. */

#define _GNU_SOURCE
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

static void require(int holds, const char *what)
{
    if (!holds)
        printf("\nconverse: failed: %s\n", what), exit(1);
}

static void await(int master, const char *text)
{
    size_t length = strlen(text);
    char *last = calloc(length + 1, 1);

    while (strcmp(last, text) != 0) {
        memmove(last, last + 1, length);
        require(read(master, last + length - 1, 1) == 1, text);
        putchar(last[length - 1]);
    }
    free(last);
}

int main(int argc, char **argv)
{
    static struct termios before, after;
    int master = posix_openpt(O_RDWR | O_NOCTTY), slave, status;

    setvbuf(stdout, NULL, _IONBF, 0);
    alarm(120);
    require(argc % 2 == 0 && master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0, "usage");
    require((slave = open(ptsname(master), O_RDWR | O_NOCTTY)) >= 0 && tcgetattr(slave, &before) == 0, "open");
    if (fork() == 0) {
        setsid();
        ioctl(slave, TIOCSCTTY, 0);
        dup2(slave, 0), dup2(slave, 1), dup2(slave, 2), close(slave), close(master);
        execlp("sh", "sh", "-c", argv[1], (char *)NULL);
        _exit(127);
    }
    for (int at = 2; at < argc; at += 2) {
        require(write(master, argv[at], strlen(argv[at])) >= 0, "type");
        await(master, argv[at + 1]);
    }
    require(wait(&status) > 0 && status == 0, "the exit status");
    require(tcgetattr(master, &after) == 0 && memcmp(&before, &after, sizeof after) == 0, "the modes");
    return 0;
}
