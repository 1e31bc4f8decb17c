/* BSD's <signal.h>, with System V's calls. The host has those, but may hide
 * them or call them deprecated.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#ifdef PGRP_OLD_SYSV_SIGNAL_H
#include_next <signal.h>
#else
#define PGRP_OLD_SYSV_SIGNAL_H

#pragma push_macro("sigset")
#undef sigset
#define sigset(...) pgrp_host_sigset(__VA_ARGS__)
#pragma push_macro("sighold")
#undef sighold
#define sighold(...) pgrp_host_sighold(__VA_ARGS__)
#pragma push_macro("sigrelse")
#undef sigrelse
#define sigrelse(...) pgrp_host_sigrelse(__VA_ARGS__)
#pragma push_macro("sigignore")
#undef sigignore
#define sigignore(...) pgrp_host_sigignore(__VA_ARGS__)
#include_next <signal.h>
#undef sigset
#undef sighold
#undef sigrelse
#undef sigignore

PGRP_OLD_EXTERN void (*sigset(int, void (*)(int)) PGRP_OLD_NOTHROW)(int);
PGRP_OLD_EXTERN int sighold(int) PGRP_OLD_NOTHROW;
PGRP_OLD_EXTERN int sigrelse(int) PGRP_OLD_NOTHROW;
PGRP_OLD_EXTERN int sigignore(int) PGRP_OLD_NOTHROW;

#pragma pop_macro("sigset")
#pragma pop_macro("sighold")
#pragma pop_macro("sigrelse")
#pragma pop_macro("sigignore")

#ifndef SIG_HOLD
#define SIG_HOLD ((void (*)(int))2)
#endif
/* porter/c-source/src/rules/sigcld.rs looks for this spelling. */
#undef SIGCLD
#define SIGCLD (SIGCHLD + 000000)
#ifndef SIGIOT
#define SIGIOT SIGABRT
#endif

#endif
