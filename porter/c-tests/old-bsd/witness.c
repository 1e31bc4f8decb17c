#include "../../../c-tests/harness.h"
#include "witness.h"

#include <stddef.h>
#include <sys/ioctl.h>
#include <termios.h>

#define FLAG(word, name) {#name, offsetof(struct termios, word), name, name}
#define FIELD(word, name, mask) {#name, offsetof(struct termios, word), mask, name}
static const struct setting {
    const char *name;
    size_t offset;
    tcflag_t mask, value;
} settings[] = {
    FLAG(c_iflag, ICRNL), FLAG(c_iflag, IXON), FLAG(c_iflag, IXOFF), FLAG(c_iflag, IXANY),
    FLAG(c_iflag, ISTRIP), FLAG(c_iflag, IUCLC), FLAG(c_iflag, IUTF8), FLAG(c_oflag, OPOST),
    FLAG(c_oflag, ONLCR), FLAG(c_oflag, OLCUC), FIELD(c_oflag, TAB3, TABDLY),
    FIELD(c_oflag, CR1, CRDLY), FLAG(c_oflag, BS1), FLAG(c_cflag, HUPCL), FLAG(c_cflag, CLOCAL),
    /* The kernel's code, which from glibc 2.42 is no longer B1200. */
    {"B1200", offsetof(struct termios, c_cflag), CBAUD, 011},
    FLAG(c_lflag, ICANON), FLAG(c_lflag, ISIG), FLAG(c_lflag, IEXTEN),
    FLAG(c_lflag, ECHO), FLAG(c_lflag, ECHOE), FLAG(c_lflag, ECHOKE), FLAG(c_lflag, ECHOCTL),
    FLAG(c_lflag, TOSTOP), FLAG(c_lflag, NOFLSH),
};

static struct termios termios_of(int fd)
{
    struct termios modes;

    memset(&modes, 0, sizeof modes);
    CHECK(tcgetattr(fd, &modes) == 0);
    return modes;
}

struct snapshot snapshot(int fd)
{
    struct snapshot copy = {{0}};

    CHECK(ioctl(fd, TCGETS, copy.bytes) == 0);
    /* Only PowerPC has more: the speeds again, which qemu fills with rubbish. */
    memset(copy.bytes + 36, 0, sizeof copy.bytes - 36);
    return copy;
}

/* `modes` with the words of `list` made to hold. */
static struct termios with(struct termios modes, const char *list)
{
    char words[200];

    for (char *word = strtok(strcpy(words, list), " "); word; word = strtok(NULL, " ")) {
        const struct setting *each = settings;
        tcflag_t *flags;

        while (strcasecmp(each->name, word + (*word == '-')) != 0)
            CHECK(++each < settings + sizeof settings / sizeof *settings);
        flags = (tcflag_t *)((char *)&modes + each->offset);
        *flags = (*flags & ~each->mask) | (*word == '-' ? 0 : each->value);
    }
    return modes;
}

int shows(int fd, const char *list)
{
    struct termios modes = termios_of(fd), wanted = with(modes, list);

    return memcmp(&modes, &wanted, 4 * sizeof(tcflag_t)) == 0;
}

void impose(int fd, const char *list)
{
    struct termios modes = with(termios_of(fd), list);

    CHECK(tcsetattr(fd, TCSANOW, &modes) == 0);
}

void scramble(int fd)
{
    static const speed_t speeds[] = {B300, B9600, B38400, B115200};
    struct termios modes = termios_of(fd);

    modes.c_iflag = rand() & 0x7fff;
    modes.c_oflag = rand() & 0xffff;
    modes.c_lflag = rand();
    modes.c_cflag ^= rand() & (CLOCAL | HUPCL | CSTOPB | PARODD);
    for (int at = 0; at < 17; at++)
        modes.c_cc[at] = rand() % 4 ? rand() : rand() % 2 ? 0 : 0377;
    cfsetspeed(&modes, speeds[rand() % 4]);
    CHECK(tcsetattr(fd, TCSANOW, &modes) == 0);
}

int kernel_discipline(int fd)
{
    int discipline;

    CHECK(ioctl(fd, TIOCGETD, &discipline) == 0);
    return discipline;
}

int quit_character(int fd)
{
    return termios_of(fd).c_cc[VQUIT];
}

void impose_polling(int fd)
{
    struct termios modes = termios_of(fd);

    modes.c_lflag &= ~ICANON;
    modes.c_cc[VMIN] = 0;
    CHECK(tcsetattr(fd, TCSANOW, &modes) == 0);
}

int is_polling(int fd)
{
    return termios_of(fd).c_cc[VMIN] == 0;
}
