/* Its own functions have the names of today's library, and other meanings. */

#include <sgtty.h>
#include <signal.h>

extern char *sys_errlist[], *sys_siglist[];
int calls;

memcpy(from, to, size) char *from, *to; { for (calls++; size--;) *to++ = *from++; }
memset(place, byte, size) char *place; { for (calls++; size--;) *place++ = byte; return 0; }
bcmp() { return calls++; }
char *strerror(number) { return sys_errlist[number]; }
char *strsignal(number) { return sys_siglist[number]; }

main()
{
    struct sgttyb modes;
    struct tchars characters;
    int master = open("/dev/ptyp0", 2);

    if (!malloc(1) || gtty(master, &modes) || stty(master, &modes) || ioctl(master, TIOCGETC, &characters))
        return 1;
    if (characters.t_intrc != 3 || calls != 0)
        return 2;
    return strncmp(strerror(2), "No such", 7) || strcmp(strsignal(SIGINT), "Interrupt");
}
