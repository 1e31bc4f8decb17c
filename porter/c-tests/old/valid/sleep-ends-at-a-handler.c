/* A program with none of BSD's calls keeps today's sleep. */

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static void ring(int signal) { (void)signal; }

int main(void)
{
    pid_t parent = getpid();

    signal(SIGUSR1, ring);
    if (fork() == 0) {
        while (getppid() == parent && kill(parent, SIGUSR1) == 0)
            usleep(20000);
        _exit(0);
    }
    puts(sleep(60) > 0 ? "woken" : "slept");
    return !WIFEXITED(0);
}
