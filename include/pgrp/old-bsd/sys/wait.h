/* The host's <sys/wait.h>, with union wait.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#if defined PGRP_OLD_WAIT_H || !defined PGRP_OLD_BSD_H
#include_next <sys/wait.h>
#else
#define PGRP_OLD_WAIT_H

#pragma push_macro("wait")
#undef wait
#pragma push_macro("wait3")
#undef wait3
#pragma push_macro("wait4")
#undef wait4
#pragma push_macro("waitpid")
#undef waitpid
#define wait pgrp_host_wait
#define wait3 pgrp_host_wait3
#define wait4 pgrp_host_wait4
#define waitpid pgrp_host_waitpid
#include_next <sys/wait.h>
#undef wait
#undef wait3
#undef wait4
#undef waitpid

union wait {
    int w_status;
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    struct { unsigned int w_Termsig : 7, w_Coredump : 1, w_Retcode : 8, : 16; } w_T;
    struct { unsigned int w_Stopval : 8, w_Stopsig : 8, : 16; } w_S;
#else
    struct { unsigned int : 16, w_Retcode : 8, w_Coredump : 1, w_Termsig : 7; } w_T;
    struct { unsigned int : 16, w_Stopsig : 8, w_Stopval : 8; } w_S;
#endif
};

/* The macros use this name, because the other shows that a program is for BSD. */
typedef union wait pgrp_old_union_wait;

#ifdef __cplusplus
typedef void *pgrp_old_status;
static inline int pgrp_old_word(int status) { return status; }
static inline int pgrp_old_word(union wait status) { return status.w_status; }
#else
typedef union {
    int *pgrp_word;
    union wait *pgrp_union;
    void *pgrp_any;
} pgrp_old_status __attribute__((__transparent_union__));
#endif

struct rusage;
PGRP_OLD_EXTERN pid_t wait(pgrp_old_status);
PGRP_OLD_EXTERN pid_t waitpid(pid_t, pgrp_old_status, int);
#if (defined __USE_TIME_BITS64 && __TIMESIZE == 32) || _REDIR_TIME64
PGRP_OLD_EXTERN pid_t wait3(pgrp_old_status, int, struct rusage *) PGRP_OLD_NOTHROW __asm__("__wait3_time64");
PGRP_OLD_EXTERN pid_t wait4(pid_t, pgrp_old_status, int, struct rusage *) PGRP_OLD_NOTHROW __asm__("__wait4_time64");
#else
PGRP_OLD_EXTERN pid_t wait3(pgrp_old_status, int, struct rusage *) PGRP_OLD_NOTHROW;
PGRP_OLD_EXTERN pid_t wait4(pid_t, pgrp_old_status, int, struct rusage *) PGRP_OLD_NOTHROW;
#endif

#pragma pop_macro("wait")
#pragma pop_macro("wait3")
#pragma pop_macro("wait4")
#pragma pop_macro("waitpid")

#define w_termsig w_T.w_Termsig
#define w_coredump w_T.w_Coredump
#define w_retcode w_T.w_Retcode
#define w_stopval w_S.w_Stopval
#define w_stopsig w_S.w_Stopsig

#include "../pgrp-status.h"

#endif
