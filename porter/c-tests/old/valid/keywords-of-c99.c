/* `restrict` and `inline` are keywords even where no name follows them. */
#include <stdio.h>

static void copy(int *restrict, const int *restrict);
void unused(int *restrict[], int (*)(char *restrict, ...), char *restrict, char *restrict last);

static int inline (two)(void) { return 2; }
static void copy(int *restrict to, const int *restrict from) { *to = *from; }

int main(void)
{
    int to = 0, from = two();
    __asm__ volatile inline ("");
    copy((int *restrict)&to, &from);
    printf("%d %d\n", to, (int)sizeof(int *restrict[3]));
    return 0;
}
