#include <stdlib.h>
#include <string.h>

is_dirty(size)
{
    char *block = malloc(size);
    int is_so = block[0] || block[size / 2] || block[size - 1];

    free(memset(block, 1, size));
    return is_so;
}

main()
{
    int count;

    for (count = 0; count < 40; count++)
        if (is_dirty(64) || (count > 36 && is_dirty(3 << 20)))
            return 1;
    return 0;
}
