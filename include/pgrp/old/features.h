/* The host's <features.h>. In gnu89, a source that asks glibc for an early POSIX
 * would lose the declarations of C99's functions, and no built-in one stands in.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#if !defined PGRP_OLD_FEATURES_H && !defined __STRICT_ANSI__ && !defined __STDC_VERSION__ \
    && !defined _ISOC99_SOURCE \
    && (defined _POSIX_SOURCE || defined _POSIX_C_SOURCE || defined _XOPEN_SOURCE)
#define _ISOC99_SOURCE 1
#endif
#define PGRP_OLD_FEATURES_H

#include_next <features.h>
