/* Part of overlay.h: the auto dialect, which tells the forms apart by counting
 * arguments. The macros expand to functions of their own, never to setpgid,
 * which old code defines back to setpgrp.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#pragma GCC system_header

#define PGRP_FIRST(first, ...) first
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

/* The forms with one argument have no prototype, because a macro takes the `void`
 * of a declaration for an argument. One argument to setpgrp is not the BSD form. */
PGRP_EXTERN int pgrp_auto_setpgrp0(void) PGRP_LABEL(PGRP_SYSV_SET);
PGRP_EXTERN int pgrp_auto_setpgrp1 PGRP_ANY_OR((void)) PGRP_LABEL(PGRP_SYSV_SET);
PGRP_EXTERN int pgrp_auto_setpgrp2(int, int) PGRP_LABEL(pgrp_bsd_setpgrp);
PGRP_EXTERN int pgrp_auto_getpgrp0(void) PGRP_LABEL(PGRP_SYSV_GET);
PGRP_EXTERN int pgrp_auto_getpgrp1 PGRP_ANY_OR((int)) PGRP_LABEL(pgrp_bsd_getpgrp);

/* For each name: the symbol and parameters of the bare name, and the identifier
 * that each form of call becomes. After a survey, one form keeps the bare name. */
#if !(PGRP_SETPGRP & PGRP_SURVEYED)
#define PGRP_SET PGRP_ESCAPED_SET
#define PGRP_SET_PARAMETERS PGRP_ANY_OR((void))
#define PGRP_SET_0 pgrp_auto_setpgrp0
#define PGRP_SET_1 pgrp_auto_setpgrp1
#define PGRP_SET_2 pgrp_auto_setpgrp2
#elif PGRP_SETPGRP & PGRP_BSD_FORM
#define PGRP_SET pgrp_bsd_setpgrp
#define PGRP_SET_PARAMETERS (int, int)
#define PGRP_SET_0 pgrp_auto_setpgrp0
#define PGRP_SET_1 pgrp_auto_setpgrp1
#define PGRP_SET_2 setpgrp
#else
#define PGRP_SET PGRP_SYSV_SET
#define PGRP_SET_PARAMETERS (void)
#define PGRP_SET_0 setpgrp
#define PGRP_SET_1 setpgrp
#define PGRP_SET_2 pgrp_auto_setpgrp2
#endif

#if !(PGRP_GETPGRP & PGRP_SURVEYED)
#define PGRP_GET PGRP_ESCAPED_GET
#define PGRP_GET_PARAMETERS PGRP_ANY_OR((void))
#define PGRP_GET_0 pgrp_auto_getpgrp0
#define PGRP_GET_1 pgrp_auto_getpgrp1
#elif PGRP_GETPGRP & PGRP_BSD_FORM
#define PGRP_GET pgrp_bsd_getpgrp
#define PGRP_GET_PARAMETERS (int)
#define PGRP_GET_0 pgrp_auto_getpgrp0
#define PGRP_GET_1 getpgrp
#else
#define PGRP_GET PGRP_SYSV_GET
#define PGRP_GET_PARAMETERS (void)
#define PGRP_GET_0 getpgrp
#define PGRP_GET_1 pgrp_auto_getpgrp1
#endif

PGRP_RENAME(setpgrp, PGRP_SET)
PGRP_RENAME(getpgrp, PGRP_GET)

#if !PGRP_SETPGRP || PGRP_SETPGRP & PGRP_MIXED
#define PGRP_COUNT_SET(...) PGRP_THIRD(__VA_OPT__(__VA_ARGS__, ) PGRP_SET_2, PGRP_SET_1, PGRP_SET_0, ~)
#endif
#if !PGRP_GETPGRP || PGRP_GETPGRP & PGRP_MIXED
#define PGRP_COUNT_GET(...) PGRP_FIRST(__VA_OPT__(PGRP_GET_1, ) PGRP_GET_0, ~)
#endif
