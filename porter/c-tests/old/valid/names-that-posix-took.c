/* ISO C leaves these names to the program, so the start-up code must not use them. */

#include <stdio.h>

int environ = 1, mmap = 2, mprotect = 3, write = 4, madvise = 5, sleep = 6;

int main(void)
{
    printf("%d\n", environ + mmap + mprotect + write + madvise + sleep);
    return 0;
}
