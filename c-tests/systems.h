/* Where the systems differ, as the tests expect it. docs/platforms.md has the same rules as a table.
 * On Linux, -DXNU and the like choose the rules of a stand-in: see hosts.c. */

#ifndef SYSTEMS_H
#define SYSTEMS_H

#if defined __APPLE__
#define XNU 1
#elif defined __FreeBSD__
#define FREEBSD 1
#elif defined __NetBSD__
#define NETBSD 1
#elif defined __OpenBSD__
#define OPENBSD 1
#elif defined __sun
#define ILLUMOS 1
#endif

#if defined FREEBSD || defined NETBSD || defined OPENBSD
#define ANY_BSD 1
#endif

/* A session's leader gets the first terminal that it opens, with no TIOCSCTTY. */
#ifdef ANY_BSD
#define OPENING_ACQUIRES_A_TERMINAL 0
#else
#define OPENING_ACQUIRES_A_TERMINAL 1
#endif

/* getpgid finds a process that has exited, and is still to be reaped. */
#if defined ANY_BSD || defined XNU
#define ZOMBIES_ARE_FOUND 0
#else
#define ZOMBIES_ARE_FOUND 1
#endif

/* setpgid(-1, 0) fails with this. */
#if defined ANY_BSD || defined XNU
#define NEGATIVE_PROCESS_ERROR ESRCH
#else
#define NEGATIVE_PROCESS_ERROR EINVAL
#endif

/* getpgid(INT_MAX) fails with this. */
#ifdef ILLUMOS
#define HUGE_PROCESS_ERROR EINVAL
#else
#define HUGE_PROCESS_ERROR ESRCH
#endif

/* setpgid refuses a negative group before it looks at the process. */
#if defined XNU || defined ILLUMOS
#define GROUP_IS_CHECKED_FIRST 0
#else
#define GROUP_IS_CHECKED_FIRST 1
#endif

/* tcsetpgrp(fd, -1) fails with this. */
#ifdef FREEBSD
#define NEGATIVE_FOREGROUND_ERROR EPERM
#else
#define NEGATIVE_FOREGROUND_ERROR EINVAL
#endif

/* tcsetpgrp sends SIGTTOU to a caller in the background. */
#ifdef NETBSD
#define TCSETPGRP_STOPS_THE_BACKGROUND 0
#else
#define TCSETPGRP_STOPS_THE_BACKGROUND 1
#endif

/* getpgid and getsid answer for a process in another session, and only the terminal's own session
 * gets an answer from tcgetpgrp. OpenBSD refuses the first two, and lets root make the last. */
#ifdef OPENBSD
#define OTHER_SESSIONS_ARE_VISIBLE 0
#define MAY_READ_ANY_FOREGROUND (geteuid() == 0)
#else
#define OTHER_SESSIONS_ARE_VISIBLE 1
#define MAY_READ_ANY_FOREGROUND 0
#endif

#endif
