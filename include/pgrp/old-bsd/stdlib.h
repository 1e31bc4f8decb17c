/* The host's <stdlib.h>, which may define the W macros again.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#include_next <stdlib.h>

#ifdef PGRP_OLD_WORD
#include "pgrp-status.h"
#endif
