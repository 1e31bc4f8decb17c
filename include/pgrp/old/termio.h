/* System V's <termio.h>.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#include <termios.h>

#define PGRP_OLD_WITHOUT_SGTTY
#include <sys/ioctl.h>
#undef PGRP_OLD_WITHOUT_SGTTY

#include <sys/ttydefaults.h>
#ifndef CDEL
#define CDEL 0377
#endif
#ifndef CNUL
#define CNUL 0
#endif
