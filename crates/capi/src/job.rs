//! The job handle. Its doc comments become `include/pgrp/job.h` and pgrp-job(3).

use crate::pgrp_pid_t;
use crate::returns::{Id, Status, to_c};
use core::ffi::{CStr, c_char, c_int, c_uint, c_void};
use core::ptr::null_mut;
use core::time::Duration;
use pgrp::c_runtime::{errno, set_errno};
use pgrp::job::{IS_SUPPORTED, Job, Options, Placement, RawCommand};
use pgrp::{Error, Result};

/// The job leads a new session, and so has no terminal.
pub const PGRP_JOB_SESSION: c_uint = 1;

/// The job has the terminal from its first instruction, and whenever the caller
/// would have. The terminal and its modes come back when the job stops or ends.
/// With no terminal, or from the background, the flag takes nothing.
pub const PGRP_JOB_FOREGROUND: c_uint = 2;

/// The job leads a new session, whose controlling terminal is the job's standard
/// input. It is `ENOTTY` if that is no terminal, and `EPERM` if the terminal is
/// another session's.
pub const PGRP_JOB_TERMINAL: c_uint = 4;

/// Signals that the caller ignores stay ignored in the job, as `nohup` needs. It
/// combines with any one other flag. On Windows it changes nothing.
pub const PGRP_JOB_KEEP_IGNORED: c_uint = 8;

/// The handle.
#[allow(non_camel_case_types)]
pub struct pgrp_job(Job);

/// cbindgen:ignore
mod heap {
    unsafe extern "C" {
        pub safe fn malloc(size: usize) -> *mut super::c_void;
        pub fn free(block: *mut super::c_void);
    }
}

/// The memory comes first, so that no job is started that cannot be given to the caller.
fn boxed(make: impl FnOnce() -> Result<Job>) -> *mut pgrp_job {
    if !IS_SUPPORTED {
        set_errno(Error::ENOSYS.raw_os_error());
        return null_mut();
    }
    let saved = errno();
    let place = heap::malloc(size_of::<pgrp_job>()).cast::<pgrp_job>();
    if place.is_null() {
        return place;
    }
    match make() {
        Ok(job) => {
            // SAFETY: the block is new, and large enough.
            unsafe { place.write(pgrp_job(job)) };
            set_errno(saved);
            place
        }
        Err(error) => {
            // SAFETY: the block is ours, and holds no job.
            unsafe { heap::free(place.cast()) };
            set_errno(error.raw_os_error());
            null_mut()
        }
    }
}

/// # Safety
///
/// `job` is null, or is a handle that has not been freed.
unsafe fn borrow<'a>(job: *const pgrp_job) -> Result<&'a Job> {
    // SAFETY: the caller vouches for the handle.
    let job = unsafe { job.as_ref() };
    job.map(|job| &job.0).ok_or(if IS_SUPPORTED { Error::EINVAL } else { Error::ENOSYS })
}

fn options_for(flags: c_uint) -> Result<Options> {
    let options = Options::new().keep_ignored(flags & PGRP_JOB_KEEP_IGNORED != 0);
    match flags & !PGRP_JOB_KEEP_IGNORED {
        0 => Ok(options),
        PGRP_JOB_SESSION => Ok(options.placement(Placement::Session)),
        PGRP_JOB_FOREGROUND => Ok(options.placement(Placement::Foreground)),
        PGRP_JOB_TERMINAL => Ok(options.own_terminal()),
        _ => Err(Error::EINVAL),
    }
}

/// Runs `argv[0]`, searched for in the caller's `PATH`, as the leader of a new
/// group. The group exists when the call returns.
///
/// A NULL `envp`, `directory` or `stdio`, or a descriptor of -1, is inherited.
/// Signals start unblocked and at their defaults. `flags` is 0, or is made of
/// those above. A failed exec is an error of this call, and leaves no child.
///
/// `EINVAL` means a NULL or empty `argv`, an unknown flag, or flags that do not
/// combine. `ENOEXEC` means a file that is no program, such as a script with no `#!`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pgrp_job_spawn(
    argv: *const *mut c_char,
    envp: *const *mut c_char,
    directory: *const c_char,
    stdio: *const c_int,
    flags: c_uint,
) -> *mut pgrp_job {
    // SAFETY: each pointer is null, or is as the header describes it.
    boxed(|| unsafe {
        let command = RawCommand {
            arguments: argv.cast(),
            environment: envp.cast(),
            directory: (!directory.is_null()).then(|| CStr::from_ptr(directory)),
            stdio: stdio.cast::<[c_int; 3]>().as_ref().copied().unwrap_or([-1; 3]),
        };
        options_for(flags)?.spawn_raw(&command)
    })
}

/// Takes a group that the caller's runtime started. That runtime reaps the leader,
/// and must not have done so yet.
///
/// `EINVAL` means the caller's own group, or an ID of 1 or below. `ESRCH` means
/// that no such process leads a group.
#[unsafe(no_mangle)]
pub extern "C" fn pgrp_job_adopt(leader: pgrp_pid_t) -> *mut pgrp_job {
    boxed(|| Job::adopt(leader))
}

/// The ID of the group and of its leader.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pgrp_job_id(job: *const pgrp_job) -> Id {
    // SAFETY: the header asks for a live handle.
    to_c(unsafe { borrow(job) }.map(Job::id))
}

/// Returns a descriptor for an event loop. It is readable from the moment that
/// `pgrp_job_wait` would not block, and stays so. On Windows it is a `HANDLE` to
/// wait on. It tells only of the leader. The job owns it,
/// so do not read or close it. It is close-on-exec.
///
/// `ENOTSUP` means that the system has no such event.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pgrp_job_descriptor(job: *mut pgrp_job) -> isize {
    // SAFETY: the header asks for a live handle.
    unsafe { borrow(job) }.and_then(Job::raw_descriptor).unwrap_or_else(|error| {
        set_errno(error.raw_os_error());
        -1
    })
}

/// Signals the group, and the leader too if it has left that.
///
/// `ESRCH` means that no member lives, and `EPERM` that none that lives may be
/// signalled. If it cannot tell, as with `EMFILE`, the signal has still been sent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pgrp_job_signal(job: *mut pgrp_job, signal: c_int) -> Status {
    // SAFETY: the header asks for a live handle.
    to_c(unsafe { borrow(job) }.and_then(|job| job.signal(signal)))
}

/// Signals the leader alone. Use it for a supervisor, which passes a signal on to
/// its workers itself. `ESRCH` means that the leader has exited.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pgrp_job_signal_leader(job: *mut pgrp_job, signal: c_int) -> Status {
    // SAFETY: the header asks for a live handle.
    to_c(unsafe { borrow(job) }.and_then(|job| job.signal_leader(signal)))
}

/// Returns how many live processes can be traced to the job, and stores up to
/// `capacity` of their IDs. It sends nothing and does not wait. A later `pgrp_job_end`
/// still reaches those that it found, and 0 means that it has nothing to do.
///
/// `EINVAL` means a negative `capacity`, or a positive one with NULL. `ENOTSUP` means
/// that pgrp lists no processes on this system. If it cannot tell, it fails: `EAGAIN`
/// means that the processes changed faster than they could be listed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pgrp_job_processes(
    job: *mut pgrp_job,
    ids: *mut pgrp_pid_t,
    capacity: c_int,
) -> Status {
    let count_and_store = |job: &Job| {
        if capacity < 0 || (capacity > 0 && ids.is_null()) {
            return Err(Error::EINVAL);
        }
        let mut count = 0;
        job.for_each_process(&mut |id| {
            if count < capacity {
                // SAFETY: the header asks for room for `capacity` IDs.
                unsafe { ids.add(count as usize).write(id) };
            }
            count += 1;
        })?;
        Ok(count)
    };
    // SAFETY: the header asks for a live handle.
    to_c(unsafe { borrow(job) }.and_then(count_and_store))
}

/// Returns 1 while the leader or any member of its group lives, and 0 if none
/// does. If it cannot tell, it fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pgrp_job_is_running(job: *mut pgrp_job) -> Status {
    // SAFETY: the header asks for a live handle.
    to_c(unsafe { borrow(job) }.and_then(Job::is_running).map(c_int::from))
}

/// Waits for the leader, and stores its wait status unless `status` is NULL. It
/// gives that status as often as it is asked. A negative timeout waits for ever,
/// and 0 does not wait. `ETIMEDOUT` means that the time is up. A signal's handler
/// does not end the wait.
///
/// When a foreground job stops, the caller takes the terminal back and stops too.
/// The job goes on when the caller does. With no timeout, `EIO` means that the job
/// has stopped to wait for a terminal which the caller can never give it. A caller that
/// ignores or blocks `SIGTTOU` cannot be told so, and goes on waiting.
///
/// `ECHILD` means that the leader has ended, and someone else has its status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pgrp_job_wait(
    job: *mut pgrp_job,
    timeout_ms: c_int,
    status: *mut c_int,
) -> Status {
    let timeout = u64::try_from(timeout_ms).ok().map(Duration::from_millis);
    // SAFETY: the header asks for a live handle, and for a `status` that is null or writable.
    unsafe {
        let result = borrow(job).and_then(|job| job.wait(timeout));
        to_c(result.map(|given| status.as_mut().map_or((), |status| *status = given)))
    }
}

/// Finds the job's descendants, sends them all `signal` and `SIGCONT`, and returns
/// without waiting. A later `pgrp_job_end` sends no `SIGTERM` of its own, and still
/// reaches those descendants. Signal 0 sends nothing, and leaves `SIGTERM` to
/// `pgrp_job_end`. A job that has already ended is no error.
///
/// `EINVAL` means an unknown signal, and then nothing is sent. Any other error means
/// that some process may not have had the signal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pgrp_job_ask_to_end(job: *mut pgrp_job, signal: c_int) -> Status {
    // SAFETY: the header asks for a live handle.
    to_c(unsafe { borrow(job) }.and_then(|job| job.ask_to_end(signal)))
}

/// Sends `SIGTERM` and `SIGCONT`, and then `SIGKILL` after the grace. It returns 0
/// as soon as nothing lives that the system can trace to the job. `pgrp_job_wait` then
/// has the leader's status.
///
/// `EINVAL` means a negative grace, or that the caller has joined the job's group.
/// After any other error it has killed all that it could. `EPERM` means a process
/// that the caller may not kill. `ETIMEDOUT` means one that still lives five seconds
/// after `SIGKILL`. `EMFILE` or `ENOMEM` means that it could not look for descendants.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pgrp_job_end(job: *mut pgrp_job, grace_ms: c_int) -> Status {
    let grace = u64::try_from(grace_ms).map(Duration::from_millis).or(Err(Error::EINVAL));
    // SAFETY: the header asks for a live handle.
    to_c(unsafe { borrow(job) }.and_then(|job| job.end(grace?)))
}

/// Releases the handle, which may be NULL, and signals nothing. It reaps a leader
/// that `pgrp_job_spawn` started, if that has ended. No other thread may be using it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pgrp_job_free(job: *mut pgrp_job) {
    if IS_SUPPORTED && !job.is_null() {
        let saved = errno();
        // SAFETY: the handle is live, and the caller has done with it.
        unsafe {
            job.drop_in_place();
            heap::free(job.cast());
        }
        set_errno(saved);
    }
}
