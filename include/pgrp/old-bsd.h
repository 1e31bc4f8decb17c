/* The old BSD layer: the rest of 4.3BSD's job control, for unedited C.
 *
 * `pgrp cc --old-bsd`, pkg-config's pgrp-old-bsd and CMake's pgrp::old-bsd put
 * this before the program's first line, and old-bsd/ before the system's
 * headers. Like the overlay, it includes no system header and renames symbols.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#if !defined PGRP_OLD_BSD_H && !defined __ASSEMBLER__
#define PGRP_OLD_BSD_H
#pragma GCC system_header

#if !defined __linux__ || defined __ANDROID__
#error "pgrp's old BSD layer is only for Linux with glibc or musl; build without it"
#elif !defined __PRAGMA_REDEFINE_EXTNAME
#error "pgrp's old BSD layer needs GCC or Clang"
#endif

/* Clang refuses these even in C89. Signal handlers returned int, for one. An
 * error has to be ignored before it can be made a warning. */
#if defined __clang__ && !defined __STDC_VERSION__ && !defined __cplusplus
#pragma clang diagnostic ignored "-Wincompatible-function-pointer-types"
#pragma clang diagnostic warning "-Wincompatible-function-pointer-types"
#pragma clang diagnostic ignored "-Wint-conversion"
#pragma clang diagnostic warning "-Wint-conversion"
#endif

/* A bare return in a function that has a result, and names with no types in a
 * declaration. Each compiler has its own words for these, so no flag would do. */
#if defined __clang__ && !defined __cplusplus
#if __has_warning("-Wreturn-mismatch")
#pragma clang diagnostic ignored "-Wreturn-mismatch"
#pragma clang diagnostic warning "-Wreturn-mismatch"
#else
#pragma clang diagnostic ignored "-Wreturn-type"
#pragma clang diagnostic warning "-Wreturn-type"
#endif
#elif __GNUC__ >= 14 && defined __STDC_VERSION__ && !defined __cplusplus
#pragma GCC diagnostic warning "-Wreturn-mismatch"
#pragma GCC diagnostic warning "-Wdeclaration-missing-parameter-type"
#endif

/* BSD's headers declared none of the functions, so programs declare them as they
 * like, or use the names for variables. We declare them only if the build has
 * asked for a language that needs it. */
#if (defined __STDC_VERSION__ && !defined PGRP_OLD_DEFAULT_LANGUAGE) || defined __cplusplus
#define PGRP_OLD_DECLARES
#endif

#ifdef __cplusplus
#define PGRP_OLD_EXTERN extern "C"
#else
#define PGRP_OLD_EXTERN extern
#endif

/* In C++, glibc declares some functions as not throwing, and a source may repeat that. */
#if defined __cplusplus && __has_include(<gnu/libc-version.h>)
#define PGRP_OLD_NOTHROW __THROW
#else
#define PGRP_OLD_NOTHROW
#endif

/* The prefix of the two symbols that System V has as well. */
#ifdef PGRP_OLD_H
#define PGRP_OLD_SHARED "pgrp_old_either_"
#else
#define PGRP_OLD_SHARED "pgrp_old_"
#endif

/* A name that the command line defines as a macro is left to that macro. */
#ifndef ioctl
#pragma redefine_extname ioctl pgrp_old_ioctl
#endif
#ifndef gtty
#pragma redefine_extname gtty pgrp_old_gtty
#endif
#ifndef stty
#pragma redefine_extname stty pgrp_old_stty
#endif
#if !defined signal && defined PGRP_OLD_H
#pragma redefine_extname signal pgrp_old_either_signal
#elif !defined signal
#pragma redefine_extname signal pgrp_old_signal
#endif
#ifndef siginterrupt
#pragma redefine_extname siginterrupt pgrp_old_siginterrupt
#endif
#ifndef sigvec
#pragma redefine_extname sigvec pgrp_old_sigvec
#endif
#ifndef sigblock
#pragma redefine_extname sigblock pgrp_old_sigblock
#endif
#ifndef sigsetmask
#pragma redefine_extname sigsetmask pgrp_old_sigsetmask
#endif
#if !defined sigpause && defined PGRP_OLD_H
#pragma redefine_extname sigpause pgrp_old_either_sigpause
#elif !defined sigpause
#pragma redefine_extname sigpause pgrp_old_sigpause
#endif
#if !defined sleep && defined PGRP_OLD_H
#pragma redefine_extname sleep pgrp_old_either_sleep
#elif !defined sleep
#pragma redefine_extname sleep pgrp_old_sleep
#endif
#if !defined usleep && defined PGRP_OLD_H
#pragma redefine_extname usleep pgrp_old_either_usleep
#elif !defined usleep
#pragma redefine_extname usleep pgrp_old_usleep
#endif
#ifndef open
#pragma redefine_extname open pgrp_old_open
#endif
#ifndef access
#pragma redefine_extname access pgrp_old_access
#endif
#ifndef stat
#pragma redefine_extname stat pgrp_old_stat
#endif
#ifndef chmod
#pragma redefine_extname chmod pgrp_old_chmod
#endif
#ifndef chown
#pragma redefine_extname chown pgrp_old_chown
#endif
#ifndef fcntl
#pragma redefine_extname fcntl pgrp_old_fcntl
#endif
#ifndef accept
#pragma redefine_extname accept pgrp_old_accept
#endif
#ifndef connect
#pragma redefine_extname connect pgrp_old_connect
#endif
#ifndef recv
#pragma redefine_extname recv pgrp_old_recv
#endif
#ifndef recvfrom
#pragma redefine_extname recvfrom pgrp_old_recvfrom
#endif
#ifndef send
#pragma redefine_extname send pgrp_old_send
#endif
#ifndef sendto
#pragma redefine_extname sendto pgrp_old_sendto
#endif
#if !defined recvmsg && !defined _TIME_BITS
#pragma redefine_extname recvmsg pgrp_old_recvmsg
#endif

#endif
