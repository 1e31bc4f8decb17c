/* The host's <unistd.h>, with the dialect's setpgrp and getpgrp in place of its own.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#include "../overlay.h"

#pragma push_macro("setpgrp")
#pragma push_macro("getpgrp")
#undef setpgrp
#undef getpgrp
#define setpgrp pgrp_host_setpgrp
#define getpgrp pgrp_host_getpgrp
#include_next <unistd.h>
#pragma pop_macro("setpgrp")
#pragma pop_macro("getpgrp")

#if defined PGRP_OVERLAY_H && !defined PGRP_OVERLAY_UNISTD_H
#define PGRP_OVERLAY_UNISTD_H

/* The parentheses keep function-like macros away from these names. */
#if defined PGRP_AUTO && !(PGRP_SETPGRP & PGRP_DECLARED)
PGRP_EXTERN int (setpgrp) PGRP_SET_PARAMETERS;
#endif
#if defined PGRP_AUTO && !(PGRP_GETPGRP & PGRP_DECLARED)
PGRP_EXTERN int (getpgrp) PGRP_GET_PARAMETERS;
#endif

/* A macro of one of these names means that the program sees to it itself. */
#ifndef setpgrp2
PGRP_EXTERN int setpgrp2(int, int);
#endif
#ifndef getpgrp2
PGRP_EXTERN int getpgrp2(int);
#endif
#ifndef setpgrp3
PGRP_EXTERN int setpgrp3(void);
#endif
#ifndef BSDsetpgrp
PGRP_EXTERN int BSDsetpgrp(int, int);
#endif
#ifndef BSDgetpgrp
PGRP_EXTERN int BSDgetpgrp(int);
#endif

#if defined _WIN32 || defined __wasi__
#include <sys/types.h>
PGRP_EXTERN int (setpgid)(pid_t, pid_t);
PGRP_EXTERN pid_t (getpgid)(pid_t);
PGRP_EXTERN pid_t (setsid)(void);
PGRP_EXTERN pid_t (getsid)(pid_t);
PGRP_EXTERN pid_t (tcgetpgrp)(int);
PGRP_EXTERN int (tcsetpgrp)(int, pid_t);
PGRP_EXTERN int (killpg)(pid_t, int);
#endif

#endif
