/* The second macro compiles only with ISO C's meaning, as in autoconf's test of the compiler. */
#include <stdio.h>

#define SIZE 1
#pragma push_macro("SIZE")
#undef SIZE
#define SIZE 2
static int inner = SIZE;
#pragma pop_macro("SIZE")

#define LETTER(x) 'x'
extern int check[LETTER(a) == 'x' ? 1 : -1];

int main(void)
{
    printf("%d %d %c\n", inner, SIZE, LETTER(b));
    return 0;
}
