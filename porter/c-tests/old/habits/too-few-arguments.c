#include <stdio.h>

/* The call that has them all keeps the prototype, which widens its offset. */
main(count)
{
    FILE *file = tmpfile();

    if (count > 9)
        fseek(file);
    fputs("hello", file);
    return fseek(file, -2 * count, 2) || ftell(file) != 3;
}
