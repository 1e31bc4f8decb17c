/* Part of sys/ioctl.h and termios.h, for a file that includes both.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#if defined PGRP_OLD_DELAYS && !defined gtty && !defined stty
#if PGRP_OLD_DELAYS
PGRP_OLD_EXTERN int pgrp_old_gtty_beside_termios(int, struct sgttyb *);
PGRP_OLD_EXTERN int pgrp_old_stty_beside_termios(int, const struct sgttyb *);
#define gtty(...) pgrp_old_gtty_beside_termios(__VA_ARGS__)
#define stty(...) pgrp_old_stty_beside_termios(__VA_ARGS__)
#endif
#endif
