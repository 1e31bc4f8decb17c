/* The host's <sys/stat.h>, with a stat that knows the old pseudo-terminal names.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#if defined PGRP_OLD_STAT_H || !defined PGRP_OLD_BSD_H
#include_next <sys/stat.h>
#else
#define PGRP_OLD_STAT_H

#pragma push_macro("stat")
#undef stat
#define stat(...) pgrp_host_stat(__VA_ARGS__)
#include_next <sys/stat.h>
#undef stat

PGRP_OLD_EXTERN int stat(const char *__restrict, struct stat *__restrict) PGRP_OLD_NOTHROW
#if defined __USE_TIME_BITS64 && __TIMESIZE == 32
    __asm__("pgrp_old_stat64_time64");
#elif defined __USE_FILE_OFFSET64
    __asm__("pgrp_old_stat64");
#elif _REDIR_TIME64
    __asm__("pgrp_old_stat_time64");
#else
    __asm__("pgrp_old_stat");
#endif

#pragma pop_macro("stat")

#endif
