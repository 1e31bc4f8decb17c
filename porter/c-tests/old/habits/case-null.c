#include <stdio.h>

is_end(key) { switch (key) { case NULL: return 1; } return 0; }
main() { return !is_end(0) || is_end('a'); }
