//! The calling process and its signals. These avoid `getpid` and `raise`, which a program may define.

use core::ffi::c_int;
use core::ptr::{null, null_mut};
use pgrp::c_runtime::checked;
pub use pgrp::linux_syscall::{getpid as id, with_signals_blocked};
use pgrp::linux_syscall::{syscall, tgkill, waitid};
use pgrp::{Pid, Result};

/// Sends a signal to the calling thread.
#[inline]
pub fn raise(signal: c_int) {
    // SAFETY: the call takes no argument.
    let thread = unsafe { syscall(libc::SYS_gettid as _, []) };
    let _ = thread.and_then(|thread| tgkill(id(), thread, signal));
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
    let report = waitid(kind, id, libc::WEXITED | options).ok()?;
    // SAFETY: the kernel fills the report as for `SIGCHLD`, or leaves it all zeroes.
    unsafe {
        (report.si_pid() != 0).then(|| Exited { id: report.si_pid(), status: report.si_status() })
    }
}
