/* It looks like a function that walks along its arguments, and its heading defines a type. */
#include <stdio.h>

static int fetch(int *place) { return *place; }

struct result { int value; } make(name, number) char *name; int number;
{
    struct result made;
    made.value = *name + fetch(&number);
    return made;
}

int main(void)
{
    printf("%d\n", make("a", 2).value);
    return 0;
}
