/* Part of overlay.h: the auto dialect, which tells the forms apart by counting
 * arguments. The macros expand to functions of their own, never to setpgid,
 * which old code defines back to setpgrp.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#define PGRP_THIRD(first, second, third, ...) third
#define PGRP_HAS_ARGUMENTS(...) PGRP_FIRST(__VA_OPT__(1, ) 0, ~)
#if !PGRP_HAS_ARGUMENTS(~)
#error "pgrp's auto dialect needs a compiler with __VA_OPT__; choose another with --dialect"
#endif

/* What the forms without arguments bind to. Where the host has them right, they
 * stay the host's, so that a modern program compiles to what it always did. */
#if defined __linux__ && !defined PGRP_NO_JOB_CONTROL
#define PGRP_SYSV_SET setpgrp
#define PGRP_SYSV_GET getpgrp
#else
#define PGRP_SYSV_SET pgrp_sysv_setpgrp
#define PGRP_SYSV_GET pgrp_getpgrp
#endif

/* What a use binds to that no macro saw: an address, or a call after #undef.
 * GNU ld warns of the first pair. Other systems' linkers cannot, so there the
 * link fails. */
#ifdef __linux__
#define PGRP_ESCAPED_SET pgrp_overlay_setpgrp
#define PGRP_ESCAPED_GET pgrp_overlay_getpgrp
#else
#define PGRP_ESCAPED_SET setpgrp_is_ambiguous_so_choose_a_pgrp_dialect
#define PGRP_ESCAPED_GET getpgrp_is_ambiguous_so_choose_a_pgrp_dialect
#endif

PGRP_EXTERN int pgrp_auto_setpgrp0(void) PGRP_LABEL(PGRP_SYSV_SET);
#ifdef PGRP_OLD_BSD_H
PGRP_EXTERN int pgrp_auto_setpgrp2(int, int) PGRP_LABEL(pgrp_old_setpgrp);
#else
PGRP_EXTERN int pgrp_auto_setpgrp2(int, int) PGRP_LABEL(pgrp_bsd_setpgrp);
#endif
PGRP_EXTERN int pgrp_auto_getpgrp0(void) PGRP_LABEL(PGRP_SYSV_GET);

/* A macro takes the `void` of a declaration for an argument, so the forms with one
 * argument have to bear being declared with none. In C23 that takes Clang's
 * overloading, or the type of an old-style definition, which GCC still has. One
 * argument to setpgrp is not the BSD form. */
PGRP_EXTERN int pgrp_auto_setpgrp1() PGRP_LABEL(PGRP_SYSV_SET);
#if defined __cplusplus
PGRP_EXTERN int pgrp_auto_getpgrp1(int) PGRP_LABEL(pgrp_bsd_getpgrp);
#elif !defined PGRP_C23
extern int pgrp_auto_getpgrp1() PGRP_LABEL(pgrp_bsd_getpgrp);
#elif defined __clang__
__attribute__((__overloadable__)) extern int pgrp_auto_getpgrp1(int) PGRP_LABEL(pgrp_bsd_getpgrp);
#else
static __inline__ int pgrp_auto_old_style(pid) int pid; { return pid; }
extern __typeof__(pgrp_auto_old_style) pgrp_auto_getpgrp1 PGRP_LABEL(pgrp_bsd_getpgrp);
#endif

PGRP_RENAME(setpgrp, PGRP_ESCAPED_SET)
PGRP_RENAME(getpgrp, PGRP_ESCAPED_GET)

#define PGRP_COUNT_SET(...) \
    PGRP_THIRD(__VA_OPT__(__VA_ARGS__, ) pgrp_auto_setpgrp2, pgrp_auto_setpgrp1, pgrp_auto_setpgrp0, ~)
#define PGRP_COUNT_GET(...) PGRP_FIRST(__VA_OPT__(pgrp_auto_getpgrp1, ) pgrp_auto_getpgrp0, ~)
