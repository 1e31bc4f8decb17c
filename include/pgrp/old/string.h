/* The host's <string.h>. A program's stand-in for strerror must not reach the real one.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#pragma push_macro("strerror")
#undef strerror
#include_next <string.h>
#pragma pop_macro("strerror")
