/* A file with both headers, in the order that -DTERMIOS_FIRST chooses. */

#ifdef TERMIOS_FIRST
#include <termios.h>
#endif
#include <sgtty.h>
#include <termios.h>

int expand_tabs_beside_termios(int fd)
{
    struct sgttyb modes;
    struct termios found;

    if (gtty(fd, &modes) != 0)
        return -1;
    modes.sg_flags = (short)((modes.sg_flags & ~ALLDELAY) | XTABS | CR1);
    if (ioctl(fd, TIOCSETN, &modes) != 0 || gtty(fd, &modes) != 0 || tcgetattr(fd, &found) != 0)
        return -1;
    found.c_lflag |= TOSTOP;
    if ((modes.sg_flags & ALLDELAY) != (XTABS | CR1) || (found.c_oflag & TABDLY) != XTABS)
        return -1;
    return tcsetattr(fd, TCSANOW, &found);
}
