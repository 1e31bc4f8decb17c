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
/* The program may have defined these in terms of the two above. */
#pragma push_macro("setpgid")
#pragma push_macro("getpgid")
#undef setpgid
#undef getpgid
#include_next <unistd.h>
#pragma pop_macro("setpgid")
#pragma pop_macro("getpgid")
#pragma pop_macro("setpgrp")
#pragma pop_macro("getpgrp")

#if defined PGRP_OVERLAY_H && !defined PGRP_OVERLAY_UNISTD_H
#define PGRP_OVERLAY_UNISTD_H

/* The parentheses keep function-like macros away from these names. */
#ifdef PGRP_AUTO
PGRP_EXTERN int (setpgrp)();
PGRP_EXTERN int (getpgrp)();
#endif

#include "../vendors.h"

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
