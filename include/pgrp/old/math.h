/* The host's <math.h>, with the large number that both systems kept there.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#include_next <math.h>

#ifndef HUGE
#define HUGE __FLT_MAX__
#endif
