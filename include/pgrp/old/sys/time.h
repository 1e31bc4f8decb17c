/* The host's <sys/time.h>. BSD kept struct tm there.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#include_next <sys/time.h>
#include <time.h>
