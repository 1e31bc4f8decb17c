#include <stdio.h>

keep(pointer) { return pointer; }
main() { return fileno((FILE *)keep(stderr)) != 2 || ((int (*)())keep(keep))(3) != 3; }
