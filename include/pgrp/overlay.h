/* The pgrp overlay: gives unedited C the setpgrp and getpgrp it was written for.
 *
 *     cc -I INCLUDE/pgrp/overlay -include INCLUDE/pgrp/overlay.h ... -lpgrp
 *
 * pkg-config's pgrp-overlay and CMake's pgrp::overlay pass these flags.
 * -DPGRP_DIALECT_BSD and its like choose a dialect; the default is auto.
 *
 * This file comes before the program's first line. It includes no system
 * header, which would void the program's feature-test macros and clash with its
 * own declarations. It renames symbols rather than identifiers where it can,
 * because that survives #undef and leaves members and locals alone.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#if !defined PGRP_OVERLAY_H && !defined __ASSEMBLER__
#define PGRP_OVERLAY_H
#pragma GCC system_header

#ifndef __PRAGMA_REDEFINE_EXTNAME
#error "the pgrp overlay needs GCC or Clang"
#endif

#include "names.h"

#define PGRP_LABEL(symbol) __asm__(PGRP_STRING(PGRP_SYMBOL(symbol)))

#ifdef __cplusplus
#define PGRP_EXTERN extern "C"
#else
#define PGRP_EXTERN extern
#endif

/* From C23, an empty parameter list means (void). */
#if __STDC_VERSION__ > 201710L
#define PGRP_C23
#endif

#define PGRP_FIRST(first, ...) first

/* A macro from the command line must neither disturb us nor be lost. */
#pragma push_macro("setpgrp")
#pragma push_macro("getpgrp")
#undef setpgrp
#undef getpgrp

#ifdef PGRP_AUTO
#include "auto.h"
#else
/* With a prototype, a call in another dialect's form is an error. */
PGRP_EXTERN int setpgrp PGRP_SET_PARAMETERS;
PGRP_EXTERN int getpgrp PGRP_GET_PARAMETERS;
#if defined PGRP_C23 && defined PGRP_TAKES_ARGUMENTS
/* The program's `int setpgrp();` would contradict it, so that declares another name. */
#define PGRP_COUNT_SET(...) PGRP_FIRST(__VA_OPT__(setpgrp, ) setpgrp_takes_arguments_here, ~)
#define PGRP_COUNT_GET(...) PGRP_FIRST(__VA_OPT__(getpgrp, ) getpgrp_takes_an_argument_here, ~)
#endif
#endif

#pragma pop_macro("setpgrp")
#pragma pop_macro("getpgrp")

#if !defined setpgrp && defined PGRP_COUNT_SET
#define setpgrp(...) PGRP_COUNT_SET(__VA_ARGS__)(__VA_ARGS__)
#endif
#if !defined getpgrp && defined PGRP_COUNT_GET
#define getpgrp(...) PGRP_COUNT_GET(__VA_ARGS__)(__VA_ARGS__)
#endif

/* Where a call with no declaration is an error. Elsewhere these wait for
 * <unistd.h>, and the program may declare them as it likes. */
#if __STDC_VERSION__ >= 199901L && (__clang_major__ >= 16 || __GNUC__ >= 14)
#include "vendors.h"
#endif

#endif
