/* The host's <fcntl.h>, with an open that knows group 0 and the old
 * pseudo-terminal names, and an fcntl that knows BSD's SIGIO.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#if defined PGRP_OLD_FCNTL_H || !defined PGRP_OLD_BSD_H
#include_next <fcntl.h>
#else
#define PGRP_OLD_FCNTL_H

#pragma push_macro("open")
#undef open
#define open(...) pgrp_host_open(__VA_ARGS__)
#pragma push_macro("fcntl")
#undef fcntl
#define fcntl(...) pgrp_host_fcntl(__VA_ARGS__)
#include_next <fcntl.h>
#undef open
#undef fcntl

PGRP_OLD_EXTERN int fcntl(int, int, ...) __asm__("pgrp_old_fcntl");
#ifdef __USE_FILE_OFFSET64
PGRP_OLD_EXTERN int open(const char *, int, ...) __asm__("pgrp_old_open64");
#else
PGRP_OLD_EXTERN int open(const char *, int, ...) __asm__("pgrp_old_open");
#endif

#pragma pop_macro("open")
#pragma pop_macro("fcntl")

#endif
