/* The host's <stdio.h>. A program's macro for debugging must not reach its dprintf.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#pragma push_macro("dprintf")
#undef dprintf
#include_next <stdio.h>
#pragma pop_macro("dprintf")
