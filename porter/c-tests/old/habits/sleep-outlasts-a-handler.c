#include <signal.h>
#include <sys/time.h>

struct timeval start, end;

ring() { }

main()
{
    int parent = getpid();

    sigblock(0);
    signal(SIGUSR1, ring);
    if (fork() == 0) {
        while (getppid() == parent && kill(parent, SIGUSR1) == 0)
            usleep(20000);
        _exit(0);
    }
    gettimeofday(&start, 0);
    usleep(300000);
    gettimeofday(&end, 0);
    return (end.tv_sec - start.tv_sec) * 1000000L + end.tv_usec - start.tv_usec < 290000;
}
