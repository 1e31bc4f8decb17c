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

#endif
