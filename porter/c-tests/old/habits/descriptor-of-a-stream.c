#include <stdio.h>

main() { return stdout->_file != 1; }
