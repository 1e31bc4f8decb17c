#include <sys/dir.h>

main() { DIR *root = opendir("/"); return fchdir(root->dd_fd) != 0; }
