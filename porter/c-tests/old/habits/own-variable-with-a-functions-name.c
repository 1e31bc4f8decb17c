#include <unistd.h>

int link;
main() { return link; }
