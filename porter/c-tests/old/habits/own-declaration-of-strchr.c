#define _GNU_SOURCE
#include <stdlib.h>
#include <string.h>
char *strchr(), *strrchr(), *strstr(), *strpbrk(), *memchr(), *bsearch();
int main(void) { return *strchr("ab", 'b') != 'b' || *memchr("ab", 'b', 2) != 'b'; }
