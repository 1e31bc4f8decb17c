/* All that old programs expect: BSD's job control, System V's, and old C.
 *
 * `pgrp cc --old` puts this before the program's first line, and old/ and
 * old-bsd/ before the system's headers. It includes no system header.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#if !defined PGRP_OLD_H && !defined __ASSEMBLER__
#define PGRP_OLD_H
#pragma GCC system_header

#include "old-bsd.h"

/* With 64-bit times on a 32-bit machine, the host's header names another symbol. */
#if !defined select && (defined __LP64__ || (defined __i386__ && !defined _TIME_BITS))
#pragma redefine_extname select pgrp_old_c_select
#endif

/* What `pgrp cc` has to declare for this source. */
#ifdef PGRP_OLD_DECLARATIONS
PGRP_OLD_DECLARATIONS
#endif

#endif
