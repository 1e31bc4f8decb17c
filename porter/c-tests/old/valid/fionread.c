#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

int main(void)
{
    int ends[2], counts[2] = { -1, -1 }, index = 0;

    if (pipe(ends) || write(ends[1], "abc", 3) != 3 || ioctl(ends[0], FIONREAD, &counts[index++]))
        return 1;
    printf("%lx %d %d %d\n", (unsigned long)FIONREAD, index, counts[0], counts[1]);
    return 0;
}
