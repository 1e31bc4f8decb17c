/* The host's <sys/ioctl.h>, with BSD's terminal modes.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#if defined PGRP_OLD_IOCTL_H || !defined PGRP_OLD_BSD_H
#include_next <sys/ioctl.h>
#else
#define PGRP_OLD_IOCTL_H

#pragma push_macro("ioctl")
#undef ioctl
#define ioctl pgrp_host_ioctl
#include_next <sys/ioctl.h>
#undef ioctl

#ifdef __GLIBC__
PGRP_OLD_EXTERN int ioctl(int, unsigned long, ...) PGRP_OLD_NOTHROW __asm__("pgrp_old_ioctl");
#else
PGRP_OLD_EXTERN int ioctl(int, int, ...) __asm__("pgrp_old_ioctl");
#endif

#pragma pop_macro("ioctl")

/* The numbers here are none of any driver's. crates/old/src/requests.rs reads them from this file.
 * `pgrp cc` puts this one in the place of FIONREAD where ioctl is given a long. */
#define PGRP_OLD_FIONREAD_LONG 0x70670081

#endif

/* System V's <termio.h> does without BSD's names. */
#if defined PGRP_OLD_BSD_H && !defined PGRP_OLD_SGTTY_H && !defined PGRP_OLD_WITHOUT_SGTTY
#define PGRP_OLD_SGTTY_H

#include <sys/ttychars.h>
#include <sys/ttydev.h>

struct sgttyb { char sg_ispeed, sg_ospeed, sg_erase, sg_kill; short sg_flags; };
struct tchars { char t_intrc, t_quitc, t_startc, t_stopc, t_eofc, t_brkc; };
struct ltchars { char t_suspc, t_dsuspc, t_rprntc, t_flushc, t_werasc, t_lnextc; };

#if defined PGRP_OLD_DECLARES && !defined gtty && !defined stty
PGRP_OLD_EXTERN int gtty(int, struct sgttyb *) __asm__("pgrp_old_gtty");
PGRP_OLD_EXTERN int stty(int, const struct sgttyb *) __asm__("pgrp_old_stty");
#endif

#undef TIOCGETD
#define TIOCGETD 0x70670000
#undef TIOCSETD
#define TIOCSETD 0x70670001
#undef TIOCHPCL
#define TIOCHPCL 0x70670002
#undef TIOCGETP
#define TIOCGETP (0x70670008 + PGRP_OLD_DELAYS)
#undef TIOCSETP
#define TIOCSETP (0x70670009 + PGRP_OLD_DELAYS)
#undef TIOCSETN
#define TIOCSETN (0x7067000a + PGRP_OLD_DELAYS)
#undef TIOCFLUSH
#define TIOCFLUSH 0x70670010
#undef TIOCSETC
#define TIOCSETC 0x70670011
#undef TIOCGETC
#define TIOCGETC 0x70670012
#undef TIOCSTART
#define TIOCSTART 0x7067006e
#undef TIOCSTOP
#define TIOCSTOP 0x7067006f
#undef TIOCGLTC
#define TIOCGLTC 0x70670074
#undef TIOCSLTC
#define TIOCSLTC 0x70670075
#undef TIOCCDTR
#define TIOCCDTR 0x70670078
#undef TIOCSDTR
#define TIOCSDTR 0x70670079
#undef TIOCLGET
#define TIOCLGET 0x7067007c
#undef TIOCLSET
#define TIOCLSET 0x7067007d
#undef TIOCLBIC
#define TIOCLBIC 0x7067007e
#undef TIOCLBIS
#define TIOCLBIS 0x7067007f

#define OTTYDISC 0
#define NETLDISC 1
#define NTTYDISC 2

/* sg_flags. */
#define TANDEM 0x1
#define CBREAK 0x2
#define LCASE 0x4
#ifndef ECHO
#define ECHO 0x8
#endif
#define CRMOD 0x10
#define RAW 0x20
#define ODDP 0x40
#define EVENP 0x80
#define ANYP 0xc0

/* Its delays. <termios.h> has the same names with other values, and keeps them
 * whether it comes first or last. The requests say which are in force. */
#define PGRP_OLD_HOST_DELAYS 0x100
#define PGRP_OLD_DELAYS (CR1 == 0x1000 ? 0 : PGRP_OLD_HOST_DELAYS)
#ifndef CR1
#define NL0 0
#define NL1 0x100
#define TAB0 0
#define TAB1 0x400
#define TAB2 0x800
#define CR0 0
#define CR1 0x1000
#define CR2 0x2000
#define CR3 0x3000
#define FF0 0
#define FF1 0x4000
#define BS0 0
#define BS1 0x8000
#endif
#ifndef NL2
#define NL2 (PGRP_OLD_DELAYS ? NL1 : 0x200)
#define NL3 (NL1 | NL2)
#endif
#ifndef XTABS
#define XTABS (TAB1 | TAB2)
#endif
#define NLDELAY NL3
#define TBDELAY XTABS
#define CRDELAY CR3
#define VTDELAY FF1
#define BSDELAY BS1
#define ALLDELAY (NLDELAY | TBDELAY | CRDELAY | VTDELAY | BSDELAY)

/* The local mode word. */
#define LCRTBS 0x1
#define LPRTERA 0x2
#define LCRTERA 0x4
#define LTILDE 0x8
#define LMDMBUF 0x10
#define LLITOUT 0x20
#define LTOSTOP 0x40
#define LFLUSHO 0x80
#define LNOHANG 0x100
#define LCRTKIL 0x400
#define LPASS8 0x800
#define LCTLECH 0x1000
#define LPENDIN 0x2000
#define LDECCTQ 0x4000
#define LNOFLSH 0x8000

/* The same, as the upper half of one word of flags. */
#define CRTBS 0x10000
#define PRTERA 0x20000
#define CRTERA 0x40000
#define TILDE 0x80000
#define MDMBUF 0x100000
#define LITOUT 0x200000
#ifndef TOSTOP
#define TOSTOP 0x400000
#endif
#ifndef FLUSHO
#define FLUSHO 0x800000
#endif
#define NOHANG 0x1000000
#define CRTKIL 0x4000000
#define PASS8 0x8000000
#define CTLECH 0x10000000
#ifndef PENDIN
#define PENDIN 0x20000000
#endif
#define DECCTQ 0x40000000
#ifndef NOFLSH
#define NOFLSH 0x80000000
#endif

#include "../pgrp-beside-termios.h"

#endif
