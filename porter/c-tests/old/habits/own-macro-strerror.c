#define strerror(number) texts[number]

#include <string.h>

char *texts[] = { "none" };
main() { return strcmp(strerror(0), "none"); }
