/* The host's <stdlib.h>, which may define the W macros again. C23's macro for
 * bsearch is left out, as those of <string.h> are.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#pragma push_macro("bsearch")
#include_next <stdlib.h>
#pragma pop_macro("bsearch")

#ifdef PGRP_OLD_WORD
#include "pgrp-status.h"
#endif
