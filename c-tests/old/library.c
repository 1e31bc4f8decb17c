#include <sys/param.h>
#include <sys/dir.h>
#include <sys/time.h>
#include <sys/stat.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>

extern char *sys_errlist[];
FILE *streams[] = { stdin, stdout };
char block[MAXBSIZE], user[L_cuserid];
double farthest = HUGE;

is_end(key) { switch (key) { case NULL: return 1; } return 0; }

main()
{
    DIR *directory = opendir(".");
    struct direct *entry = readdir(directory);
    struct fd_set ready;
    struct stat status;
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
    if (fstat(directory->dd_fd, &status) || !S_ISDIR(status.st_mode) || sizeof ready != sizeof(fd_set))
        return 5;
    if (stat("/dev/null", &status) || major(status.st_rdev) != 1 || minor(status.st_rdev) != 3)
        return 6;
    if (farthest < 1e38 || !is_end(0) || is_end('a'))
        return 7;
    cfree(calloc(2, 8), 2, 8);
    stdin->_cnt = 0;
    return stdin->_cnt != 0 || lseek(open("/dev/null", 0), -1, 2) < -1;
}
