/* Each of these has another meaning in C90, or none. */
#define _GNU_SOURCE
#include <float.h>
#include <stdio.h>
#include <sys/wait.h>

struct name { char text[8]; };
enum { LEVEL = 1 };

static struct name first(void) { struct name it = { "alpha" }; return it; }
static int head(int a[restrict 3], int b[restrict static 1], int *restrict (c)) { return *a + *b + *c; }
inline int twice(int n) { return 2 * n; }
extern int twice(int);

int main(void)
{
    struct { int status : 16; } ended = { 0x300 };
    int numbers[3] = { 1 };
    float read = 0;

    if (sizeof(enum { LEVEL = 2 }))
        sscanf("1.5s", "%as", &read);
    printf("%s %d %g %s %d\n", first().text, LEVEL, read, u8"text", DECIMAL_DIG);
    printf("%d %d %d\n", head(numbers, numbers, numbers), twice(2), WEXITSTATUS(ended.status));
    return 0;
}
