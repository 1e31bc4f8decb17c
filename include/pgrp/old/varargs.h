/* Variable arguments before the standard. porter/c-source/src/rules/varargs.rs
 * does the rest.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#include <stdarg.h>

#define va_alist pgrp_va_alist
#define va_dcl int va_alist;
#undef va_start
#define va_start(...) PGRP_OLD_VA_START(__VA_ARGS__, pgrp_va_last, ~)
#define PGRP_OLD_VA_START(list, last, ...) __builtin_va_start(list, last)
