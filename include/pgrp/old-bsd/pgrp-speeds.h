/* Part of termios.h. From glibc 2.42, B9600 is 9600, which no sg_ospeed can hold.
 * So the speeds get their old codes back, and the functions that take one translate.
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

#ifndef PGRP_OLD_SPEEDS_H
#define PGRP_OLD_SPEEDS_H

static __inline__ speed_t pgrp_old_baud(speed_t code)
{
    static const unsigned short bauds[] = {
        0, 50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2400, 4800, 9600, 19200, 38400
    };
    return code <= B38400 ? bauds[code] : code;
}

static __inline__ speed_t pgrp_old_code(speed_t baud)
{
    speed_t code = B38400;
    while (code > 0 && pgrp_old_baud(code) != baud)
        code--;
    return code > 0 ? code : baud;
}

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
