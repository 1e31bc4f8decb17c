//! The calling process and its signals. These avoid `getpid` and `raise`, which a program may define.

use core::ffi::c_int;
use core::ptr::{null, null_mut};
use pgrp::c_runtime::checked;
use pgrp::linux_syscall::{ALL_SIGNALS, sigprocmask, syscall};
use pgrp::{Pid, Result};

#[inline]
pub fn id() -> Pid {
    // SAFETY: the call takes no arguments.
    unsafe { syscall(libc::SYS_getpid as _, []) }.unwrap_or(0)
}

/// Sends a signal to the calling thread.
#[inline]
pub fn raise(signal: c_int) {
    // SAFETY: the calls take only numbers.
    let _ = unsafe {
        syscall(libc::SYS_gettid as _, []).and_then(|thread| {
            syscall(libc::SYS_tgkill as _, [id() as usize, thread as usize, signal as usize])
        })
    };
}

#[inline]
pub fn with_signals_blocked<T>(action: impl FnOnce() -> T) -> T {
    let mask = sigprocmask(libc::SIG_SETMASK, ALL_SIGNALS);
    let result = action();
    let _ = mask.and_then(|mask| sigprocmask(libc::SIG_SETMASK, mask));
    result
}

#[inline]
pub fn action_of(signal: c_int) -> Result<libc::sigaction> {
    // SAFETY: zeroes are a valid action, and the call only writes that one.
    unsafe {
        let mut action = core::mem::zeroed();
        checked(|| libc::sigaction(signal, null(), &mut action)).map(|_| action)
    }
}

/// Installs an action.
///
/// # Safety
///
/// Its handler is `SIG_DFL`, `SIG_IGN`, or a function that may be called for this signal.
#[inline]
pub unsafe fn set_action(signal: c_int, action: &libc::sigaction) -> Result<()> {
    // SAFETY: the call only reads the action, and the caller vouches for its handler.
    checked(|| unsafe { libc::sigaction(signal, action, null_mut()) }).map(drop)
}

/// A child that has exited.
pub struct Exited {
    pub id: Pid,
    pub status: c_int,
}

/// Calls `waitid` for an exit. `None` if there is no such child.
#[inline]
pub fn wait(kind: libc::idtype_t, id: Pid, options: c_int) -> Option<Exited> {
    // SAFETY: zeroes are a valid report. The kernel fills it as for `SIGCHLD`, or leaves it so.
    unsafe {
        let mut report: libc::siginfo_t = core::mem::zeroed();
        let options = (libc::WEXITED | options) as usize;
        syscall(
            libc::SYS_waitid as _,
            [kind as usize, id as usize, &raw mut report as usize, options, 0],
        )
        .ok()?;
        (report.si_pid() != 0).then(|| Exited { id: report.si_pid(), status: report.si_status() })
    }
}
