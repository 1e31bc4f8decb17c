#include <stdio.h>

FILE *file;

print(format, first) char *format; { _doprnt(format, &first, file); }
main() { file = tmpfile(); print("%s %d", "printed", 55); return ftell(file) != 10; }
