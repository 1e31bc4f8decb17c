/* The host's <sys/dir.h>, with BSD's size of an entry, and its NULL.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#include_next <sys/dir.h>
#define __need_NULL
#include <stddef.h>

#ifndef DIRSIZ
#define DIRSIZ(entry) ((entry)->d_reclen)
#endif
