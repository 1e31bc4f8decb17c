/* For `pgrp cc` alone, which forces it on a source that needs porting.
 *
 * The command has read the source, and says with macros what it needs: see
 * porter/c-source/src/port/by_header.rs. No system header is included here,
 * because that would void the program's feature-test macros.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#ifndef __ASSEMBLER__
#pragma GCC system_header

PGRP_DECLARATIONS

#define PGRP_PORT_FIRST(first, ...) first

#ifdef PGRP_COUNTS_setpgrp
#define setpgrp(...) \
    PGRP_PORT_FIRST(__VA_OPT__(pgrp_with_setpgrp, ) pgrp_without_setpgrp, ~)(__VA_ARGS__)
#endif
#ifdef PGRP_COUNTS_getpgrp
#define getpgrp(...) \
    PGRP_PORT_FIRST(__VA_OPT__(pgrp_with_getpgrp, ) pgrp_without_getpgrp, ~)(__VA_ARGS__)
#endif

#endif
