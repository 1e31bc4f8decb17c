#include <stdio.h>

char *getline() { return "own"; }
main() { return *getline() != 'o'; }
