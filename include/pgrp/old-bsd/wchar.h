/* The host's <wchar.h>, without the macros that C23 has for its searches.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#pragma push_macro("wcschr")
#pragma push_macro("wcspbrk")
#pragma push_macro("wcsrchr")
#pragma push_macro("wcsstr")
#pragma push_macro("wmemchr")
#include_next <wchar.h>
#pragma pop_macro("wcschr")
#pragma pop_macro("wcspbrk")
#pragma pop_macro("wcsrchr")
#pragma pop_macro("wcsstr")
#pragma pop_macro("wmemchr")
