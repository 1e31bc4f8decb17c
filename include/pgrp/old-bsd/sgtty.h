/* BSD's <sgtty.h>.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#include <sys/ioctl.h>
