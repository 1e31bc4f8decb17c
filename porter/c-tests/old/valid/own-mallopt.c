/* ISO C does not reserve the name, and the start-up code must not call it. */
#include <stdio.h>

static int calls;

int mallopt(int first, int second)
{
    return calls += first + second + 1;
}

int main(void)
{
    printf("%d\n", calls);
    return calls != 0;
}
