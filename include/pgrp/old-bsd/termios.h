/* The host's <termios.h>. Its values replace those that <sys/ioctl.h> gave the
 * same names, and that header's requests follow suit.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#ifdef __powerpc__
/* glibc declares these here, to no purpose. */
#define sgttyb pgrp_host_sgttyb
#define tchars pgrp_host_tchars
#define ltchars pgrp_host_ltchars
#include_next <termios.h>
#undef sgttyb
#undef tchars
#undef ltchars
#else
#include_next <termios.h>
#endif

#include "pgrp-beside-termios.h"
#if defined PGRP_OLD_BSD_H && B9600 == 9600
#include "pgrp-speeds.h"
#endif
