/* Part of termios.h. From glibc 2.42, B9600 is 9600, which neither sg_ospeed nor
 * c_cflag can hold. So the speeds get the kernel's codes back, and the functions
 * that take one translate.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#undef B0
#undef B50
#undef B75
#undef B110
#undef B134
#undef B150
#undef B200
#undef B300
#undef B600
#undef B1200
#undef B1800
#undef B2400
#undef B4800
#undef B9600
#undef B19200
#undef B38400
#include <sys/ttydev.h>

#ifdef __powerpc__
#define PGRP_OLD_HIGH_SPEEDS 017
#else
#define PGRP_OLD_HIGH_SPEEDS 010000
#endif
#undef B57600
#define B57600 (PGRP_OLD_HIGH_SPEEDS + 1)
#undef B115200
#define B115200 (PGRP_OLD_HIGH_SPEEDS + 2)
#undef B230400
#define B230400 (PGRP_OLD_HIGH_SPEEDS + 3)
#undef B460800
#define B460800 (PGRP_OLD_HIGH_SPEEDS + 4)
#undef B500000
#define B500000 (PGRP_OLD_HIGH_SPEEDS + 5)
#undef B576000
#define B576000 (PGRP_OLD_HIGH_SPEEDS + 6)
#undef B921600
#define B921600 (PGRP_OLD_HIGH_SPEEDS + 7)
#undef B1000000
#define B1000000 (PGRP_OLD_HIGH_SPEEDS + 8)
#undef B1152000
#define B1152000 (PGRP_OLD_HIGH_SPEEDS + 9)
#undef B1500000
#define B1500000 (PGRP_OLD_HIGH_SPEEDS + 10)
#undef B2000000
#define B2000000 (PGRP_OLD_HIGH_SPEEDS + 11)
#undef B2500000
#define B2500000 (PGRP_OLD_HIGH_SPEEDS + 12)
#undef B3000000
#define B3000000 (PGRP_OLD_HIGH_SPEEDS + 13)
#undef B3500000
#define B3500000 (PGRP_OLD_HIGH_SPEEDS + 14)
#undef B4000000
#define B4000000 (PGRP_OLD_HIGH_SPEEDS + 15)

/* The kernel has no codes for these. */
#undef B7200
#undef B14400
#undef B28800
#undef B33600
#undef B76800
#undef B153600
#undef B307200
#undef B614400
#undef B5000000
#undef B10000000

#ifndef PGRP_OLD_SPEEDS_H
#define PGRP_OLD_SPEEDS_H

/* Finds a speed in one column of the table, and gives the other. Any other stays as it is. */
static __inline__ speed_t pgrp_old_translate(speed_t speed, int column)
{
    static const speed_t table[][2] = {
        { B50, 50 }, { B75, 75 }, { B110, 110 }, { B134, 134 },
        { B150, 150 }, { B200, 200 }, { B300, 300 }, { B600, 600 },
        { B1200, 1200 }, { B1800, 1800 }, { B2400, 2400 }, { B4800, 4800 },
        { B9600, 9600 }, { B19200, 19200 }, { B38400, 38400 }, { B57600, 57600 },
        { B115200, 115200 }, { B230400, 230400 }, { B460800, 460800 }, { B500000, 500000 },
        { B576000, 576000 }, { B921600, 921600 }, { B1000000, 1000000 }, { B1152000, 1152000 },
        { B1500000, 1500000 }, { B2000000, 2000000 }, { B2500000, 2500000 }, { B3000000, 3000000 },
        { B3500000, 3500000 }, { B4000000, 4000000 },
    };
    unsigned int row;

    for (row = 0; row < sizeof table / sizeof *table; row++)
        if (table[row][column] == speed)
            return table[row][!column];
    return speed;
}

static __inline__ speed_t pgrp_old_baud(speed_t code) { return pgrp_old_translate(code, 0); }
static __inline__ speed_t pgrp_old_code(speed_t baud) { return pgrp_old_translate(baud, 1); }

static __inline__ speed_t pgrp_old_cfgetispeed(const struct termios *modes) { return pgrp_old_code(cfgetispeed(modes)); }
#define cfgetispeed pgrp_old_cfgetispeed
static __inline__ speed_t pgrp_old_cfgetospeed(const struct termios *modes) { return pgrp_old_code(cfgetospeed(modes)); }
#define cfgetospeed pgrp_old_cfgetospeed
static __inline__ int pgrp_old_cfsetispeed(struct termios *modes, speed_t code) { return cfsetispeed(modes, pgrp_old_baud(code)); }
#define cfsetispeed pgrp_old_cfsetispeed
static __inline__ int pgrp_old_cfsetospeed(struct termios *modes, speed_t code) { return cfsetospeed(modes, pgrp_old_baud(code)); }
#define cfsetospeed pgrp_old_cfsetospeed
#ifdef __USE_MISC
static __inline__ int pgrp_old_cfsetspeed(struct termios *modes, speed_t code) { return cfsetspeed(modes, pgrp_old_baud(code)); }
#define cfsetspeed pgrp_old_cfsetspeed
#endif

#endif
