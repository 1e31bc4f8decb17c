/* BSD's <sys/ioctl.h>, with System V's terminal modes.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

/* glibc before 2.42 has the kernel's, which is too small. */
#pragma push_macro("termio")
#undef termio
#define termio pgrp_host_termio
#include_next <sys/ioctl.h>
#pragma pop_macro("termio")

#ifndef PGRP_OLD_TERMIO
#define PGRP_OLD_TERMIO

/* porter/c-source/src/syntax/parser/expressions.rs looks for this spelling. */
#undef CTRL
#define CTRL(c) (c&000037)

#undef NCC
#define NCC 8

/* c_cc has room for Linux's indices: see crates/old/src/sysv/termio.rs. */
struct termio {
    unsigned short c_iflag, c_oflag, c_cflag, c_lflag;
    unsigned char c_line, c_cc[19];
};

/* crates/old/src/requests.rs reads the numbers from this file. */
#undef TCGETA
#define TCGETA 0x70670090
#undef TCSETA
#define TCSETA 0x70670091
#undef TCSETAW
#define TCSETAW 0x70670092
#undef TCSETAF
#define TCSETAF 0x70670093

#endif
