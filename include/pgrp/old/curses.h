/* The host's <curses.h>. BSD's brought in the terminal's modes.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#include_next <curses.h>
#include <sgtty.h>

#ifndef PGRP_OLD_CURSES_H
#define PGRP_OLD_CURSES_H

#ifndef SGTTY
typedef struct sgttyb SGTTY;
#endif

/* Programs define cbreak as crmode, and the host's macro would lead back. */
#undef crmode
#undef nocrmode
PGRP_OLD_EXTERN int crmode(void) __asm__("cbreak");
PGRP_OLD_EXTERN int nocrmode(void) __asm__("nocbreak");

#endif
