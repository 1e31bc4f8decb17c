#include <stdio.h>
#include <varargs.h>

#define CTL(k) ('k' & 037)
#define NAMED(name) "<name>"

char *sprintf(), *ctime(), text[99];
static double mean();

sum(va_alist) va_dcl
{
    register va_list list;
    int total = 0, next;

    for (va_start(list); next = va_arg(list, int);)
        total += next;
    return total;
}

static double mean(weight, count, va_alist) float weight; va_dcl
{
    va_list list;
    double total = 0;
    int index;

    va_start(list);
    for (index = 0; index < count; index++)
        total += va_arg(list, float);
    return weight * total / count;
}

show(format, a, b) char *format; { sprintf(text, format, a, b); }
print(format, first) char *format; { _doprnt(format, &first, stdout); }
add(format, words) char *format; int *words; { return words[0] + words[1] + words[2]; }
total(format, first) char *format; { return add(format, &first); }

main()
{
    long epoch = 86400L * 200;

    if (sum(1, 2, 3, 4, 5, 6, 7, 8, 9, 0) != 45 || mean(2.0, 2, 1.0, 2.0) != 3 || total("", 1, 2, 3) != 6)
        return 1;
    switch (26) {
    case CTL(Z):
        break;
    default:
        return 2;
    }
    if (strcmp(NAMED(a b), "<a b>") || strcmp(sprintf(text, "%d", 42), "42"))
        return 3;
    /* That pointer is into the C library. */
    show("%d %.0s!", -1, ctime(&epoch));
    show("%s", ctime(&epoch) + 20);
    print("%s %d\n", "printed", 5);
    return strcmp(text, "1970\n");
}
