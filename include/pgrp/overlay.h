/* The pgrp overlay: gives unedited C the setpgrp and getpgrp it was written for.
 *
 *     cc -I INCLUDE/pgrp/overlay -include INCLUDE/pgrp/overlay.h ... -lpgrp
 *
 * `pgrp cc` and pkg-config's pgrp-overlay pass these flags. -DPGRP_DIALECT_BSD
 * and its like choose a dialect; the default is auto. See pgrp-dialects(7).
 *
 * This file comes before the program's first line. It includes no system
 * header, which would void the program's feature-test macros and clash with its
 * own declarations. It renames symbols rather than identifiers where it can,
 * because that survives #undef and leaves members and locals alone.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#if !defined PGRP_OVERLAY_H && !defined __ASSEMBLER__ && !defined PGRP_SURVEY
#define PGRP_OVERLAY_H
#pragma GCC system_header

#ifndef __PRAGMA_REDEFINE_EXTNAME
#error "the pgrp overlay needs GCC or Clang"
#endif

#if !defined PGRP_NO_JOB_CONTROL && (defined __EMSCRIPTEN__ || defined __Fuchsia__ || \
    !(defined __unix__ || defined __APPLE__ || defined __HAIKU__ || defined _AIX))
#define PGRP_NO_JOB_CONTROL
#endif

#include "names.h"

#define PGRP_LABEL(symbol) __asm__(PGRP_STRING(PGRP_SYMBOL(symbol)))

#ifdef __cplusplus
#define PGRP_EXTERN extern "C"
#else
#define PGRP_EXTERN extern
#endif

/* A parameter list that any call fits, where the language still has one. */
#if defined __cplusplus || __STDC_VERSION__ > 201710L
#define PGRP_ANY_OR(list) list
#else
#define PGRP_ANY_OR(list) ()
#endif

/* Where a source does more with a name than call it, `pgrp cc` surveys it first,
 * and passes what it found as a sum of these in PGRP_SETPGRP and PGRP_GETPGRP. */
#define PGRP_SURVEYED 1
#define PGRP_BSD_FORM 2 /* the bare name means the form with arguments */
#define PGRP_MIXED 4    /* the other form is called too */
#define PGRP_DECLARED 8 /* the program's own declaration comes first */
#define PGRP_DEFINED 16 /* the program has its own function */

#if defined __clang__ && (defined PGRP_SETPGRP || defined PGRP_GETPGRP)
/* Clang remarks on each local or static that a renaming rightly passes over. */
#pragma clang diagnostic ignored "-Wpragmas"
#endif
#ifndef PGRP_SETPGRP
#define PGRP_SETPGRP 0
#endif
#ifndef PGRP_GETPGRP
#define PGRP_GETPGRP 0
#endif

/* A macro from the command line must neither disturb us nor be lost. */
#pragma push_macro("setpgrp")
#pragma push_macro("getpgrp")
#undef setpgrp
#undef getpgrp

#ifdef PGRP_AUTO
#include "auto.h"
#else
/* With a prototype, a call in another dialect's form is an error. */
#if !(PGRP_SETPGRP & PGRP_DECLARED)
PGRP_EXTERN int setpgrp PGRP_SET_PARAMETERS;
#endif
#if !(PGRP_GETPGRP & PGRP_DECLARED)
PGRP_EXTERN int getpgrp PGRP_GET_PARAMETERS;
#endif
#endif

#pragma pop_macro("setpgrp")
#pragma pop_macro("getpgrp")

/* GCC does not rename a definition that has no declaration before it, and the
 * program's other files must still reach that function. */
#ifndef setpgrp
#if PGRP_SETPGRP & PGRP_DEFINED
#define setpgrp PGRP_SET
#elif defined PGRP_COUNT_SET
#define setpgrp(...) PGRP_COUNT_SET(__VA_ARGS__)(__VA_ARGS__)
#endif
#endif
#ifndef getpgrp
#if PGRP_GETPGRP & PGRP_DEFINED
#define getpgrp PGRP_GET
#elif defined PGRP_COUNT_GET
#define getpgrp(...) PGRP_COUNT_GET(__VA_ARGS__)(__VA_ARGS__)
#endif
#endif

#endif
