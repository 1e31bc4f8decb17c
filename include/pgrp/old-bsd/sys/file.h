/* The host's <sys/file.h>, with what BSD kept there.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#include_next <sys/file.h>
#include <fcntl.h>

/* The queues that TIOCFLUSH takes. */
#ifndef FREAD
#define FREAD 1
#define FWRITE 2
#endif
