/* The host's <string.h>, without the macros that C23 has for its searches.
 * They would break an old declaration such as `char *strchr();`.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#pragma push_macro("memchr")
#pragma push_macro("strchr")
#pragma push_macro("strpbrk")
#pragma push_macro("strrchr")
#pragma push_macro("strstr")
#include_next <string.h>
#pragma pop_macro("memchr")
#pragma pop_macro("strchr")
#pragma pop_macro("strpbrk")
#pragma pop_macro("strrchr")
#pragma pop_macro("strstr")
