/* The host's <setjmp.h>. BSD's setjmp saves the signal mask, so that a jump out
 * of a handler unblocks its signal.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#include_next <setjmp.h>

#if defined PGRP_OLD_BSD_H && !defined PGRP_OLD_SETJMP_H
#define PGRP_OLD_SETJMP_H

/* glibc's function does; only its macro does not. */
#undef setjmp
#ifndef __GLIBC__
PGRP_OLD_EXTERN int pgrp_old_sigsetjmp(jmp_buf, int) __asm__("sigsetjmp") __attribute__((__returns_twice__));
#define setjmp(buffer) pgrp_old_sigsetjmp(buffer, 1)
#endif

#endif
