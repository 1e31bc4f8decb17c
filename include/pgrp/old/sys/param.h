/* The host's <sys/param.h>, with what BSD kept there.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#include_next <sys/param.h>

#ifndef MAXBSIZE
#define MAXBSIZE 8192
#endif
