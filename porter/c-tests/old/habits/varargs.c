#include <varargs.h>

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

main() { return sum(1, 2, 3, 4, 5, 6, 7, 8, 9, 0) != 45 || mean(2.0, 2, 1.0, 2.0) != 3; }
