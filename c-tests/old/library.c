#include <sys/param.h>
#include <sys/dir.h>
#include <sys/time.h>
#include <signal.h>
#include <stdio.h>

extern char *sys_errlist[];
FILE *streams[] = { stdin, stdout };
char block[MAXBSIZE];

main()
{
    struct direct *entry = readdir(opendir("."));
    long day = 86400;
    int ends[2];

    if (entry->d_namlen != strlen(entry->d_name) || DIRSIZ(entry) <= entry->d_namlen)
        return 1;
    if (sys_nerr < 30 || strncmp(sys_errlist[2], "No such", 7) || strcmp(sys_siglist[SIGINT], "Interrupt"))
        return 2;
    if (gmtime(&day)->tm_mday != 2 || signal(SIGEMT, SIG_IGN) != SIG_DFL || streams[1]->_file != 1)
        return 3;
    pipe(ends), dup2(ends[0], 0), write(ends[1], "abc", 3);
    if (getchar() != 'a' || stdin->_cnt != 2)
        return 4;
    stdin->_cnt = 0;
    return stdin->_cnt != 0 || lseek(open("/dev/null", 0), -1, 2) < -1;
}
