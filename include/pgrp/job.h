/* A job: a process group that is started, signalled and ended as one.
 *
 * Failure is NULL or -1 with `errno`; success leaves `errno` as it was. On a
 * system without jobs every call fails with `ENOSYS`. Where the system cannot
 * show that an ID is still the job's, a call fails with `ECHILD` and sends that
 * ID no signal. pgrp-job(3) says what each system can guarantee.
 *
 * The handle reaps a leader that `pgrp_job_spawn` started, and may do so before it
 * is freed. `pgrp_job_wait` still has the status.
 *
 * The calls start no thread, install no handler and set nothing process-wide. One
 * thread may end a job while another waits for it. They are not async-signal-safe,
 * and only `pgrp_job_wait` is a cancellation point.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#ifndef PGRP_JOB_H
#define PGRP_JOB_H

/* Generated from crates/capi/src/job.rs by `make generate`. */

#include "../pgrp.h"

/**
 * The job leads a new session, and so has no terminal.
 */
#define PGRP_JOB_SESSION 1

/**
 * The job has the terminal from its first instruction, and whenever the caller
 * would have. The terminal and its modes come back when the job stops or ends.
 * With no terminal, or from the background, the flag takes nothing.
 */
#define PGRP_JOB_FOREGROUND 2

/**
 * The job leads a new session, whose controlling terminal is the job's standard
 * input. It is `ENOTTY` if that is no terminal, and `EPERM` if the terminal is
 * another session's.
 */
#define PGRP_JOB_TERMINAL 4

/**
 * Signals that the caller ignores stay ignored in the job, as `nohup` needs. It
 * combines with any one other flag. On Windows it changes nothing.
 */
#define PGRP_JOB_KEEP_IGNORED 8

/**
 * The handle.
 */
typedef struct pgrp_job pgrp_job;

#ifdef __cplusplus
extern "C" {
#endif /* __cplusplus */

/**
 * Runs `argv[0]`, searched for in the caller's `PATH`, as the leader of a new
 * group. The group exists when the call returns.
 *
 * A NULL `envp`, `directory` or `stdio`, or a descriptor of -1, is inherited.
 * Signals start unblocked and at their defaults. `flags` is 0, or is made of
 * those above. A failed exec is an error of this call, and leaves no child.
 *
 * `EINVAL` means a NULL or empty `argv`, an unknown flag, or flags that do not
 * combine. `ENOEXEC` means a file that is no program, such as a script with no `#!`.
 */
pgrp_job *pgrp_job_spawn(char *const *argv,
                         char *const *envp,
                         const char *directory,
                         const int stdio[3],
                         unsigned int flags);

/**
 * Takes a group that the caller's runtime started. That runtime reaps the leader,
 * and must not have done so yet.
 *
 * `EINVAL` means the caller's own group, or an ID of 1 or below. `ESRCH` means
 * that no such process leads a group.
 */
pgrp_job *pgrp_job_adopt(pgrp_pid_t leader);

/**
 * The ID of the group and of its leader.
 */
pgrp_pid_t pgrp_job_id(const pgrp_job *job);

/**
 * Returns a descriptor for an event loop. It is readable from the moment that
 * `pgrp_job_wait` would not block, and stays so. On Windows it is a `HANDLE` to
 * wait on. It tells only of the leader. The job owns it,
 * so do not read or close it. It is close-on-exec.
 *
 * `ENOTSUP` means that the system has no such event.
 */
intptr_t pgrp_job_descriptor(pgrp_job *job);

/**
 * Signals the group, and the leader too if it has left that.
 *
 * `ESRCH` means that no member lives, and `EPERM` that none that lives may be
 * signalled. If it cannot tell, as with `EMFILE`, the signal has still been sent.
 */
int pgrp_job_signal(pgrp_job *job, int signal);

/**
 * Signals the leader alone. Use it for a supervisor, which passes a signal on to
 * its workers itself. `ESRCH` means that the leader has exited.
 */
int pgrp_job_signal_leader(pgrp_job *job, int signal);

/**
 * Returns how many live processes can be traced to the job, and stores up to
 * `capacity` of their IDs. It sends nothing and does not wait. A later `pgrp_job_end`
 * still reaches those that it found, and 0 means that it has nothing to do.
 *
 * `EINVAL` means a negative `capacity`, or a positive one with NULL. `ENOTSUP` means
 * that pgrp lists no processes on this system. If it cannot tell, it fails: `EAGAIN`
 * means that the processes changed faster than they could be listed.
 */
int pgrp_job_processes(pgrp_job *job, pgrp_pid_t *ids, int capacity);

/**
 * Returns 1 while the leader or any member of its group lives, and 0 if none
 * does. If it cannot tell, it fails.
 */
int pgrp_job_is_running(pgrp_job *job);

/**
 * Waits for the leader, and stores its wait status unless `status` is NULL. It
 * gives that status as often as it is asked. A negative timeout waits for ever,
 * and 0 does not wait. `ETIMEDOUT` means that the time is up. A signal's handler
 * does not end the wait.
 *
 * When a foreground job stops, the caller takes the terminal back and stops too.
 * The job goes on when the caller does. With no timeout, `EIO` means that the job
 * has stopped to wait for a terminal which the caller can never give it. A caller that
 * ignores or blocks `SIGTTOU` cannot be told so, and goes on waiting.
 *
 * `ECHILD` means that the leader has ended, and someone else has its status.
 */
int pgrp_job_wait(pgrp_job *job, int timeout_ms, int *status);

/**
 * Finds the job's descendants, sends them all `signal` and `SIGCONT`, and returns
 * without waiting. A later `pgrp_job_end` sends no `SIGTERM` of its own, and still
 * reaches those descendants. Signal 0 sends nothing, and leaves `SIGTERM` to
 * `pgrp_job_end`. A job that has already ended is no error.
 *
 * `EINVAL` means an unknown signal, and then nothing is sent. Any other error means
 * that some process may not have had the signal.
 */
int pgrp_job_ask_to_end(pgrp_job *job, int signal);

/**
 * Sends `SIGTERM` and `SIGCONT`, and then `SIGKILL` after the grace. It returns 0
 * as soon as nothing lives that the system can trace to the job. `pgrp_job_wait` then
 * has the leader's status.
 *
 * `EINVAL` means a negative grace, or that the caller has joined the job's group.
 * After any other error it has killed all that it could. `EPERM` means a process
 * that the caller may not kill. `ETIMEDOUT` means one that still lives five seconds
 * after `SIGKILL`. `EMFILE` or `ENOMEM` means that it could not look for descendants.
 */
int pgrp_job_end(pgrp_job *job, int grace_ms);

/**
 * Releases the handle, which may be NULL, and signals nothing. It reaps a leader
 * that `pgrp_job_spawn` started, if that has ended. No other thread may be using it.
 */
void pgrp_job_free(pgrp_job *job);

#ifdef __cplusplus
} /* extern "C" */
#endif /* __cplusplus */

#endif  /* PGRP_JOB_H */
