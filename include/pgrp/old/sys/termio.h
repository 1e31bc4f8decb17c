/* System V's other name for <termio.h>.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#include <termio.h>
