/* An allocator with today's prototypes serves the C library too. */

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static long pool[1 << 16], used, frees;

void *malloc(size_t size)
{
    long *block = pool + used;

    used += 2 + (size + 15) / 16 * 4;
    block[1] = 0x600d;
    return block + 2;
}

void free(void *block) { frees += block && ((long *)block)[-1] == 0x600d; }
void *calloc(size_t count, size_t size) { return malloc(count * size); }
void *realloc(void *block, size_t size) { return block ? memmove(malloc(size), block, size) : malloc(size); }

int main(void)
{
    free(getcwd(NULL, 0));
    printf("%ld\n", frees);
    return 0;
}
