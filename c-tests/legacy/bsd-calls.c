/* Old code, for the overlay. It exits with 0 if BSD's calls have moved its child and not itself. */
#include <sys/types.h>
#include <sys/wait.h>
#include <unistd.h>

int main(void)
{
    int ends[2], before = getpgid(0), child, moved;
    char byte;

    if (pipe(ends) != 0 || (child = fork()) < 0)
        return 2;
    if (child == 0) {
        close(ends[1]);
        _exit(read(ends[0], &byte, 1) != 0);
    }
    moved = setpgrp(child, child) == 0 && getpgrp(child) == child && getpgid(child) == child;
    close(ends[1]);
    return waitpid(child, 0, 0) != child || !moved || getpgid(0) != before;
}
