/* pgrp: Unix process groups, with each historic meaning of setpgrp and getpgrp.
 *
 * Failure is -1 with the host's `errno`; success leaves `errno` as it was. On a
 * system without job control every operation fails with `ENOSYS`. A group or
 * session ID can be 0: Linux reports that for a leader outside the caller's PID
 * namespace.
 *
 * Every function is async-signal-safe and thread-safe, works after `fork` and
 * `vfork`, and uses no allocation, lock, cache or environment variable.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#ifndef PGRP_H
#define PGRP_H

/* Generated from crates/capi/src by `make generate`. */

#include <stdint.h>

/**
 * A process, group or session ID. It is 32 bits wide on every target, whatever the host's `pid_t`.
 */
typedef int32_t pgrp_pid_t;

#ifdef __cplusplus
extern "C" {
#endif /* __cplusplus */

/**
 * Moves process `pid` (0: the caller) into group `pgid` (0: the target's own
 * process ID). Returns 0. The errors are:
 *
 * - `EACCES`: the target is a child that has called exec.
 * - `EINVAL`: `pgid` is negative or unsupported.
 * - `EPERM`: the target leads a session, or is a child in another session, or
 *   the caller's session has no such group.
 * - `ESRCH`: the target is neither the caller nor its child.
 */
int pgrp_setpgid(pgrp_pid_t pid, pgrp_pid_t pgid);

/**
 * Returns the group of process `pid` (0: the caller). Fails with `ESRCH` if
 * there is no such process; some hosts give `EPERM` across sessions.
 */
pgrp_pid_t pgrp_getpgid(pgrp_pid_t pid);

/**
 * Returns the caller's group.
 */
pgrp_pid_t pgrp_getpgrp(void);

/**
 * Makes the caller lead a new session with no terminal, and returns its ID.
 * Fails with `EPERM` if the caller leads a group, or if a group already bears
 * the caller's ID.
 */
pgrp_pid_t pgrp_setsid(void);

/**
 * Returns the session of process `pid` (0: the caller). Fails as
 * `pgrp_getpgid` does.
 */
pgrp_pid_t pgrp_getsid(pgrp_pid_t pid);

/**
 * Returns the foreground group of the controlling terminal, which is open as
 * `fd`. Fails with `EBADF` or `ENOTTY` if `fd` is something else.
 */
pgrp_pid_t pgrp_tcgetpgrp(int fd);

/**
 * Gives the controlling terminal, which is open as `fd`, to group `pgid` of the
 * caller's session. Returns 0. A caller in the background gets `SIGTTOU`: see
 * `pgrp_set_foreground`.
 */
int pgrp_tcsetpgrp(int fd, pgrp_pid_t pgid);

/**
 * Sends `sig` to group `pgid` (0: the caller's). Returns 0. A negative group
 * is `EINVAL`.
 *
 * Group 1 never becomes `kill(-1)`, the broadcast that glibc and musl make of
 * it: it reaches the caller's own group if that is 1, and is `EPERM` otherwise.
 */
int pgrp_killpg(pgrp_pid_t pgid, int sig);

/**
 * System V's `setpgrp()` as Linux has it: `pgrp_setpgid(0, 0)`.
 */
int pgrp_sysv_setpgrp(void);

/**
 * The XSI `setpgrp()`: makes the caller lead a new group, unless it leads a
 * session. Returns the caller's group. Never fails where there is job control.
 */
pgrp_pid_t pgrp_posix_setpgrp(void);

/**
 * The `setpgrp()` of SVR4 and Solaris: makes the caller lead a new session,
 * which drops its terminal, so that the next one it opens becomes controlling.
 * Changes nothing if another process is in the group that bears the caller's
 * ID. Returns the session that the caller is then in. Never fails where there
 * is job control.
 */
pgrp_pid_t pgrp_svr4_setpgrp(void);

/**
 * The `setpgrp` of 4.4BSD, and of glibc before 2.19: `pgrp_setpgid`.
 */
int pgrp_bsd_setpgrp(pgrp_pid_t pid, pgrp_pid_t pgid);

/**
 * The BSD `getpgrp`, which takes a process: `pgrp_getpgid`.
 */
pgrp_pid_t pgrp_bsd_getpgrp(pgrp_pid_t pid);

/**
 * The `setpgrp` of 4.2BSD and 4.3BSD, where group 0 meant "none: the next
 * terminal opened is mine". Returns 0.
 *
 * For the caller with `pgid` 0 it is `pgrp_ensure_session`. Any other call is
 * `pgrp_ensure_group`, so a made-up group number, which 4.2BSD took, is `EPERM`.
 *
 * A pipeline's second child could join the group before the first had made it.
 * So while `pgid` is another live process of the caller's session that leads no
 * group yet, the call waits for it, a quarter of a second at most.
 */
int pgrp_bsd42_setpgrp(pgrp_pid_t pid, pgrp_pid_t pgid);

/**
 * The `setpgid` of OpenVMS: `pgrp_setpgid` with the same errors, except that
 * `pgid` 0 is the target's current group. This follows the manual of the
 * OpenVMS C library; it has not been compared with a running system.
 */
int pgrp_vms_setpgid(pgrp_pid_t pid, pgrp_pid_t pgid);

/**
 * The `setpgrp()` of the lenient dialect: `pgrp_ensure_group(0, 0)`.
 */
int pgrp_lenient_setpgrp(void);

/**
 * The `setpgid` of the lenient dialect: `pgrp_ensure_group`, which also succeeds
 * when a child is to join its parent, and already shares its parent's group.
 */
int pgrp_lenient_setpgid(pgrp_pid_t pid, pgrp_pid_t pgid);

/**
 * `pgrp_setpgid` that also succeeds when the target is already in that group,
 * or is a child that has exited. It reaps nothing.
 *
 * A shell and its child can both make this call, and neither sees an error,
 * however soon the child calls exec. It also serves a program that a service
 * manager has made a session leader.
 */
int pgrp_ensure_group(pgrp_pid_t pid, pgrp_pid_t pgid);

/**
 * `pgrp_setsid` that also succeeds when the caller already leads a session, or
 * leads a group that has no other member. Returns the session's ID. Otherwise
 * it is `EPERM`, and nothing has changed.
 *
 * A group leader gets there through its parent's group or its session leader's,
 * so a signal that is sent to that group in that instant reaches it too. If its
 * session has neither, on Linux it goes through a child that `wait` and
 * `SIGCHLD` do not report; elsewhere it gets `EPERM`.
 */
pgrp_pid_t pgrp_ensure_session(void);

/**
 * `pgrp_tcsetpgrp` that works from the background: it blocks `SIGTTOU` in the
 * calling thread, and restores the signal mask afterwards.
 */
int pgrp_set_foreground(int fd, pgrp_pid_t pgid);

/**
 * Says why `setpgid(pid, pgid)` has just failed with `errnum`. Returns a static
 * sentence, never NULL, that names the one cause that applies and what to do.
 * It asks the kernel, so call it before the processes change.
 */
const char *pgrp_explain_setpgid(pgrp_pid_t pid, pgrp_pid_t pgid, int errnum);

/**
 * Returns 1, or 0 if every operation of this header fails with `ENOSYS`.
 */
int pgrp_has_job_control(void);

/**
 * Returns the version as a static string, "major.minor.patch".
 */
const char *pgrp_version(void);

#ifdef __cplusplus
} /* extern "C" */
#endif /* __cplusplus */

#endif  /* PGRP_H */
