/* Generated from src/table.rs by `make generate`. */
/* Binds each name to its meaning in the chosen dialect, for overlay.h and for
 * `pgrp cc`. A name that the command line defines as a macro is left to that macro.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#ifndef PGRP_NAMES_H
#define PGRP_NAMES_H
#pragma GCC system_header

#define PGRP_STRING_(text) #text
#define PGRP_STRING(text) PGRP_STRING_(text)
#define PGRP_PASTE_(a, b) a##b
#define PGRP_PASTE(a, b) PGRP_PASTE_(a, b)
#define PGRP_SYMBOL(name) PGRP_PASTE(__USER_LABEL_PREFIX__, name)
#define PGRP_RENAME(name, symbol) _Pragma(PGRP_STRING(redefine_extname name PGRP_SYMBOL(symbol)))

#if !defined PGRP_NO_JOB_CONTROL && (defined __EMSCRIPTEN__ || defined __Fuchsia__ || \
    !(defined __unix__ || defined __APPLE__ || defined __HAIKU__ || defined _AIX))
#define PGRP_NO_JOB_CONTROL
#endif

#if defined PGRP_DIALECT || defined PGRP_DIALECT_AUTO + \
    defined PGRP_DIALECT_POSIX + \
    defined PGRP_DIALECT_SYSV + \
    defined PGRP_DIALECT_SVR4 + \
    defined PGRP_DIALECT_BSD + \
    defined PGRP_DIALECT_BSD42 + \
    defined PGRP_DIALECT_VMS + \
    defined PGRP_DIALECT_LENIENT > 1
#error "choose one pgrp dialect, with -DPGRP_DIALECT_BSD or one of its like"
#endif

#if defined PGRP_DIALECT_POSIX
#define PGRP_SET pgrp_posix_setpgrp
#define PGRP_SET_PARAMETERS (void)
#define PGRP_SET_DEPARTS
#define PGRP_GET pgrp_getpgrp
#define PGRP_GET_PARAMETERS (void)
#elif defined PGRP_DIALECT_SYSV
#define PGRP_SET pgrp_sysv_setpgrp
#define PGRP_SET_PARAMETERS (void)
#define PGRP_GET pgrp_getpgrp
#define PGRP_GET_PARAMETERS (void)
#elif defined PGRP_DIALECT_SVR4
#define PGRP_SET pgrp_svr4_setpgrp
#define PGRP_SET_PARAMETERS (void)
#define PGRP_SET_DEPARTS
#define PGRP_GET pgrp_getpgrp
#define PGRP_GET_PARAMETERS (void)
#elif defined PGRP_DIALECT_BSD
#define PGRP_SET pgrp_bsd_setpgrp
#define PGRP_SET_PARAMETERS (int, int)
#define PGRP_SET_DEPARTS
#define PGRP_GET pgrp_bsd_getpgrp
#define PGRP_GET_PARAMETERS (int)
#define PGRP_GET_DEPARTS
#define PGRP_TAKES_ARGUMENTS
#elif defined PGRP_DIALECT_BSD42
#define PGRP_SET pgrp_bsd42_setpgrp
#define PGRP_SET_PARAMETERS (int, int)
#define PGRP_SET_DEPARTS
#define PGRP_GET pgrp_bsd_getpgrp
#define PGRP_GET_PARAMETERS (int)
#define PGRP_GET_DEPARTS
#define PGRP_TAKES_ARGUMENTS
#elif defined PGRP_DIALECT_VMS
#define PGRP_SET pgrp_sysv_setpgrp
#define PGRP_SET_PARAMETERS (void)
#define PGRP_GET pgrp_getpgrp
#define PGRP_GET_PARAMETERS (void)
#elif defined PGRP_DIALECT_LENIENT
#define PGRP_SET pgrp_lenient_setpgrp
#define PGRP_SET_PARAMETERS (void)
#define PGRP_SET_DEPARTS
#define PGRP_GET pgrp_getpgrp
#define PGRP_GET_PARAMETERS (void)
#else
#define PGRP_AUTO
#endif

#if defined PGRP_SET_DEPARTS || (defined PGRP_SET && defined PGRP_OVERLAY_H)
#pragma push_macro("setpgrp")
#undef setpgrp
PGRP_RENAME(setpgrp, PGRP_SET)
#pragma pop_macro("setpgrp")
#endif
#if defined PGRP_GET_DEPARTS || (defined PGRP_GET && defined PGRP_OVERLAY_H)
#pragma push_macro("getpgrp")
#undef getpgrp
PGRP_RENAME(getpgrp, PGRP_GET)
#pragma pop_macro("getpgrp")
#endif

/* HP-UX and IRIX, in every dialect. */
#ifndef setpgrp2
PGRP_RENAME(setpgrp2, pgrp_overlay_setpgrp2)
#endif
#ifndef getpgrp2
PGRP_RENAME(getpgrp2, pgrp_overlay_getpgrp2)
#endif
#ifndef setpgrp3
PGRP_RENAME(setpgrp3, pgrp_overlay_setpgrp3)
#endif
#ifndef BSDsetpgrp
PGRP_RENAME(BSDsetpgrp, pgrp_overlay_BSDsetpgrp)
#endif
#ifndef BSDgetpgrp
PGRP_RENAME(BSDgetpgrp, pgrp_overlay_BSDgetpgrp)
#endif

/* Otherwise the POSIX names stay the host's, unless they are to fail with ENOSYS. */
#if !defined setpgid && defined PGRP_DIALECT_VMS
PGRP_RENAME(setpgid, pgrp_vms_setpgid)
#elif !defined setpgid && defined PGRP_DIALECT_LENIENT
PGRP_RENAME(setpgid, pgrp_lenient_setpgid)
#elif !defined setpgid && defined PGRP_NO_JOB_CONTROL
PGRP_RENAME(setpgid, pgrp_setpgid)
#endif
#if !defined getpgid && defined PGRP_NO_JOB_CONTROL
PGRP_RENAME(getpgid, pgrp_getpgid)
#endif
#if !defined setsid && defined PGRP_DIALECT_LENIENT
PGRP_RENAME(setsid, pgrp_ensure_session)
#elif !defined setsid && defined PGRP_NO_JOB_CONTROL
PGRP_RENAME(setsid, pgrp_setsid)
#endif
#if !defined getsid && defined PGRP_NO_JOB_CONTROL
PGRP_RENAME(getsid, pgrp_getsid)
#endif
#if !defined tcgetpgrp && defined PGRP_NO_JOB_CONTROL
PGRP_RENAME(tcgetpgrp, pgrp_tcgetpgrp)
#endif
#if !defined tcsetpgrp && defined PGRP_NO_JOB_CONTROL
PGRP_RENAME(tcsetpgrp, pgrp_tcsetpgrp)
#endif
#if !defined killpg && defined PGRP_NO_JOB_CONTROL
PGRP_RENAME(killpg, pgrp_killpg)
#endif

#endif
