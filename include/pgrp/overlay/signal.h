/* The host's <signal.h>, with killpg where the host has none.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#include "../overlay.h"

#include_next <signal.h>

#if defined PGRP_OVERLAY_H && (defined _WIN32 || defined __wasi__)
#include <sys/types.h>
PGRP_EXTERN int (killpg)(pid_t, int);
#endif
