/* A large block costs nothing until it is touched, and nothing once it is freed. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

int main(void)
{
    struct rusage usage;
    char *untouched = malloc(600L << 20);

    untouched[0] = 1;
    for (int round = 0; round < 16; round++)
        free(memset(round % 2 ? malloc(16 << 20) : calloc(16, 1 << 20), 1, 16 << 20));
    getrusage(RUSAGE_SELF, &usage);
    puts(usage.ru_maxrss < 150000 ? "small" : "large");
    return 0;
}
