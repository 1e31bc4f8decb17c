/* The host's <signal.h>, with BSD's masks and vectors. The host's declarations
 * are hidden, because they have other meanings behind symbol labels.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#if defined PGRP_OLD_SIGNAL_H || !defined PGRP_OLD_BSD_H
#include_next <signal.h>
#else
#define PGRP_OLD_SIGNAL_H

#pragma push_macro("signal")
#undef signal
#pragma push_macro("siginterrupt")
#undef siginterrupt
#pragma push_macro("sigblock")
#undef sigblock
#pragma push_macro("sigsetmask")
#undef sigsetmask
#pragma push_macro("sigpause")
#undef sigpause
#define signal pgrp_host_signal
#define siginterrupt pgrp_host_siginterrupt
#define sigblock pgrp_host_sigblock
#define sigsetmask pgrp_host_sigsetmask
#define sigpause pgrp_host_sigpause
#include_next <signal.h>
#undef signal
#undef siginterrupt
#undef sigblock
#undef sigsetmask
#undef sigpause

PGRP_OLD_EXTERN void (*signal(int, void (*)(int)) PGRP_OLD_NOTHROW)(int) __asm__(PGRP_OLD_SHARED "signal");
PGRP_OLD_EXTERN int siginterrupt(int, int) PGRP_OLD_NOTHROW __asm__("pgrp_old_siginterrupt");
PGRP_OLD_EXTERN int sigblock(int) PGRP_OLD_NOTHROW __asm__("pgrp_old_sigblock");
PGRP_OLD_EXTERN int sigsetmask(int) PGRP_OLD_NOTHROW __asm__("pgrp_old_sigsetmask");
#ifdef PGRP_OLD_DECLARES
PGRP_OLD_EXTERN int sigpause(int) __asm__(PGRP_OLD_SHARED "sigpause");
#endif

#pragma pop_macro("signal")
#pragma pop_macro("siginterrupt")
#pragma pop_macro("sigblock")
#pragma pop_macro("sigsetmask")
#pragma pop_macro("sigpause")

#undef sigmask
#define sigmask(signal) ((int)(1u << ((signal) - 1)))
#define BADSIG SIG_ERR

/* Code that brings its own structure defines these first. */
#if !defined sigvec && !defined sv_handler && !defined SV_INTERRUPT
#define SV_ONSTACK 1
#define SV_INTERRUPT 2
#define SV_RESETHAND 4
#define sv_onstack sv_flags

struct sigvec {
#if defined __cplusplus || __STDC_VERSION__ > 201710L
    void (*sv_handler)(int);
#else
    void (*sv_handler)();
#endif
    int sv_mask;
    int sv_flags;
};

#ifdef PGRP_OLD_DECLARES
PGRP_OLD_EXTERN int sigvec(int, const struct sigvec *, struct sigvec *) __asm__("pgrp_old_sigvec");
#endif
#endif

#endif
