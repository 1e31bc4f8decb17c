/* Types `sleep 30 | sleep 31`, ^Z, `fg` and ^C at a shell on a pseudo-terminal,
 * and asks the kernel after each step whether job control worked.
 *
 * usage: scenario [--first LINE] SHELL [ARGUMENTS...]
 *
 * LINE starts an inner shell, which then gets the scenario. The `sleep` on the
 * shell's PATH is this program, which reports through a FIFO when it starts and
 * when it is continued, so no step has to wait for a guessed time. The report has
 * its group, which OpenBSD tells only to its own session. */

#define _GNU_SOURCE
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define PROMPT "old$ "

static char directory[] = "/tmp/pgrp-scenario-XXXXXX", fifo[64], stand_in[64];
static int master, reports;
static pid_t shell;
static struct stage {
    pid_t pid, group;
} stages[2];

static void report(int unused)
{
    struct stage self = {getpid(), getpgrp()};

    (void)unused;
    if (write(reports, &self, sizeof self) != sizeof self)
        _exit(1);
}

static int be_sleep(const char *seconds)
{
    reports = open(getenv("SCENARIO_FIFO"), O_WRONLY);
    alarm((unsigned)atoi(seconds));
    signal(SIGCONT, report);
    report(0);
    for (;;)
        pause();
    return 0;
}

static void clean_up(void)
{
    /* Only processes that are still in the session that we made. */
    for (int i = 0; i < 2; i++)
        if (stages[i].pid > 1 && getsid(stages[i].pid) == shell)
            kill(stages[i].pid, SIGKILL);
    if (shell > 1) {
        kill(shell, SIGKILL);
        /* On macOS the shell cannot finish exiting while its terminal holds unread output. */
        close(master);
        waitpid(shell, NULL, 0);
    }
    unlink(fifo);
    unlink(stand_in);
    rmdir(directory);
}

static void require(int holds, const char *otherwise)
{
    if (!holds) {
        printf("    WRONG: %s\n", otherwise);
        exit(1);
    }
}

static void read_from(int fd, void *into, size_t size, const char *otherwise)
{
    struct timeval limit = {.tv_sec = 20};
    fd_set watch;

    /* The manual of macOS says that its poll does not support devices. */
    FD_ZERO(&watch);
    FD_SET(fd, &watch);
    require(select(fd + 1, &watch, NULL, NULL, &limit) == 1 && read(fd, into, size) == (ssize_t)size, otherwise);
}

static void await_prompt(void)
{
    char last[sizeof PROMPT] = "";

    while (memcmp(last, PROMPT, sizeof last) != 0) {
        memmove(last, last + 1, sizeof last - 2);
        read_from(master, last + sizeof last - 2, 1, "the shell hangs, with no prompt");
    }
}

static void type(const char *keys)
{
    require(write(master, keys, strlen(keys)) == (ssize_t)strlen(keys), "cannot type");
}

/* Waits until both stages say that they are running, and checks their group. */
static void await_foreground_job(void)
{
    for (int i = 0; i < 2; i++)
        read_from(reports, &stages[i], sizeof stages[i], "the pipeline is not running");
    printf("processes %d and %d are in groups %d and %d\n", (int)stages[0].pid, (int)stages[1].pid,
           (int)stages[0].group, (int)stages[1].group);
    require(stages[0].group == stages[1].group, "the pipeline is split: ^Z would stop half");
    require(stages[0].group == stages[0].pid || stages[0].group == stages[1].pid,
            "the pipeline has no group of its own");
    require(tcgetpgrp(master) == stages[0].group, "the pipeline does not have the terminal");
}

static int is_stopped(pid_t pid)
{
    char command[64], state = 0;
    FILE *answer;

#ifdef __linux__
    snprintf(command, sizeof command, "cut -d ' ' -f 3 /proc/%d/stat", (int)pid);
#else
    snprintf(command, sizeof command, "ps -o stat= -p %d", (int)pid);
#endif
    require((answer = popen(command, "r")) && fscanf(answer, " %c", &state) == 1, "it is gone");
    pclose(answer);
    return state == 'T';
}

static void start_shell(const char *own_path, char **command)
{
    char *self = realpath(own_path, NULL), *path;
    int terminal;

    require(self && mkdtemp(directory), "cannot make a directory");
    snprintf(fifo, sizeof fifo, "%s/reports", directory);
    snprintf(stand_in, sizeof stand_in, "%s/sleep", directory);
    atexit(clean_up);
    require(mkfifo(fifo, 0600) == 0 && symlink(self, stand_in) == 0, "cannot make files");
    reports = open(fifo, O_RDWR | O_CLOEXEC);
    master = posix_openpt(O_RDWR | O_NOCTTY);
    require(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0, "no pseudo-terminal");
    /* Before the fork, because on macOS the master reads as ended until then. */
    require((terminal = open(ptsname(master), O_RDWR | O_NOCTTY)) >= 0, "cannot open the terminal");
    require(asprintf(&path, "%s:%s", directory, getenv("PATH")) > 0, "no memory");
    require((shell = fork()) >= 0, "cannot fork");
    if (shell > 0) {
        close(terminal);
        return;
    }

    for (int number = 1; number < 32; number++)
        signal(number, SIG_DFL);
    /* A broken shell may lose its terminal and exit. Its pipeline must still live to report. */
    signal(SIGHUP, SIG_IGN);
    setsid();
    dup2(terminal, 0), dup2(0, 1), dup2(0, 2), close(terminal), close(master);
    ioctl(0, TIOCSCTTY, 0);
    setenv("PATH", path, 1), setenv("SCENARIO_FIFO", fifo, 1);
    setenv("PS1", PROMPT, 1), setenv("TERM", "dumb", 1), setenv("HISTFILE", "/dev/null", 1);
    execvp(command[0], command);
    _exit(127);
}

int main(int argc, char **argv)
{
    const char *first = argc > 3 && strcmp(argv[1], "--first") == 0 ? argv[2] : NULL;
    pid_t shells_group;

    if (argc < 2)
        return fputs("usage: scenario [--first LINE] SHELL [ARGUMENTS...]\n", stderr), 2;
    if (strcmp(argv[0], "sleep") == 0)
        return be_sleep(argv[1]);
    setvbuf(stdout, NULL, _IONBF, 0);
    start_shell(argv[0], argv + (first ? 3 : 1));
    await_prompt();
    if (first) {
        type(first), type("\n");
        await_prompt();
    }
    shells_group = tcgetpgrp(master);

    printf("    sleep 30 | sleep 31   ");
    type("sleep 30 | sleep 31\n");
    await_foreground_job();

    type("\032");
    await_prompt();
    require(is_stopped(stages[0].pid) && is_stopped(stages[1].pid), "^Z did not stop both");
    require(tcgetpgrp(master) == shells_group, "the shell did not get the terminal back");
    puts("    ^Z                    both stop, and the shell has the terminal");

    printf("    fg                    ");
    type("fg\n");
    await_foreground_job();

    type("\003");
    await_prompt();
    require(kill(stages[0].pid, 0) == -1 && kill(stages[1].pid, 0) == -1, "^C did not end both");
    require(tcgetpgrp(master) == shells_group, "the shell did not get the terminal back");
    puts("    ^C                    both end, and the shell has the terminal\n    RIGHT");
    return 0;
}
