/* The host's <curses.h>. BSD's brought in the terminal's modes.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#ifndef PGRP_OLD_CURSES_H
#define PGRP_OLD_CURSES_H

/* As functions, its later names give way to a program's own, such as timeout. */
#ifndef NCURSES_NOMACROS
#define NCURSES_NOMACROS
#endif
#ifndef NCURSES_ENABLE_STDBOOL_H
#define NCURSES_ENABLE_STDBOOL_H 0
#endif
/* Without <stdbool.h>, some versions of ncurses leave bool undeclared. */
#pragma push_macro("bool")
#if !defined bool && !defined __cplusplus
#define bool unsigned char
#endif
#include_next <curses.h>
#pragma pop_macro("bool")
#include <sgtty.h>

/* It was a char, and programs kept more than 0 and 1 in it. */
#if !defined bool && !defined __cplusplus && !defined __bool_true_false_are_defined
#if __STDC_VERSION__ > 201710L
#define bool pgrp_old_bool
#else
#define bool bool
#endif
typedef char bool;
#endif

#ifndef SGTTY
typedef struct sgttyb SGTTY;
#endif

/* The host has these only among its macros. */
#define setterm(name) setupterm(name, 1, (int *)0)
#define fixterm() reset_prog_mode()
#define resetterm() reset_shell_mode()
#define saveterm() def_prog_mode()
#define gettmode() ((void)0)

/* Programs define cbreak as crmode, and the host's macro would lead back. */
#undef crmode
#undef nocrmode
PGRP_OLD_EXTERN int crmode(void) __asm__("cbreak");
PGRP_OLD_EXTERN int nocrmode(void) __asm__("nocbreak");

#endif
