/* The host's <stdio.h>. A program's macro for debugging must not reach its dprintf.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#pragma push_macro("dprintf")
#undef dprintf
#include_next <stdio.h>
#pragma pop_macro("dprintf")

/* The compiler checks these formats only for its built-in functions, which are off. */
#if !defined PGRP_OLD_STDIO_H && !defined __cplusplus
#define PGRP_OLD_STDIO_H
#define PGRP_OLD_FORMAT(name, ...) extern __typeof__(name) name __attribute__((__format__(__VA_ARGS__)))
PGRP_OLD_FORMAT(printf, __printf__, 1, 2);
PGRP_OLD_FORMAT(fprintf, __printf__, 2, 3);
PGRP_OLD_FORMAT(sprintf, __printf__, 2, 3);
PGRP_OLD_FORMAT(vprintf, __printf__, 1, 0);
PGRP_OLD_FORMAT(vfprintf, __printf__, 2, 0);
PGRP_OLD_FORMAT(vsprintf, __printf__, 2, 0);
PGRP_OLD_FORMAT(scanf, __scanf__, 1, 2);
PGRP_OLD_FORMAT(fscanf, __scanf__, 2, 3);
PGRP_OLD_FORMAT(sscanf, __scanf__, 2, 3);
#endif
