/* For a pointer to a nested function, GCC runs code on the stack. */
#include <stdio.h>

int main(void)
{
    int base = 4;
#ifndef __clang__
    int add(int number) { return base + number; }
    int (*volatile pointer)(int) = add;
    base = pointer(1);
#endif
    printf("%d\n", base);
    return 0;
}
