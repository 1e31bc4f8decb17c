/* Asking for an early POSIX hides none of C99's functions. */
#define _XOPEN_SOURCE 500
#include <stdio.h>
#include <stdlib.h>

int main(void)
{
    printf("%lld %f\n", atoll("5000000000"), strtof("1.5", NULL));
    return 0;
}
