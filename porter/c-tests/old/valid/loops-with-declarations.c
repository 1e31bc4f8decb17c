/* A loop's variable ends with its loop. */
#include <stdio.h>

static int i = 100;

int main(void)
{
    int sum = 0;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < i; j++) sum += j;
    for (__attribute__((unused)) int k = 0; sum < 5;) sum++;
#ifdef __clang__
#pragma unroll
#endif
    for (int k = 0; k < 2; k++) sum += i;
    if (sum) for (int i = 0; i < 1; i++) sum++; else sum = 0;
    printf("%d %d\n", sum, i);
    return 0;
}
