#include <stdio.h>

char user[L_cuserid];
main() { return sizeof user < 9; }
