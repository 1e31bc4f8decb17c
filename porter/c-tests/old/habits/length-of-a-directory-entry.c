#include <sys/dir.h>

main()
{
    struct direct *entry = readdir(opendir("."));

    return entry->d_namlen != strlen(entry->d_name) || DIRSIZ(entry) <= entry->d_namlen;
}
