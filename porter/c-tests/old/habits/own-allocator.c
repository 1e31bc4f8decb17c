/* Its allocator would be the end of any library that used it. */

#include <stdio.h>

char arena[999], *calloc(), *strdup();
int used;

char *malloc(size) unsigned size; { return used += size, arena + used - size; }
free(block) char *block; { if (block < arena || block >= arena + used) abort(); }

main()
{
    FILE *file = fopen("/dev/null", "w");

    fputs("buffered", file);
    fclose(file);
    return used != 0 || calloc(2, 3) != arena || strdup("copy") != arena + 6;
}
