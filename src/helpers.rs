//! The two steps that every job-control shell has to get right.

use crate::{Pid, Result, backend, getpgid, setpgid, tcsetpgrp};
use core::ffi::c_int;

/// [`setpgid`] that also succeeds when the target is already in that group.
///
/// A shell and its child both make this call, and neither sees an error, whichever runs first and
/// however soon the child calls exec. It also serves a program that a service manager has made a
/// session leader.
#[inline]
pub fn ensure_group(pid: Pid, pgid: Pid) -> Result<()> {
    setpgid(pid, pgid).or_else(|error| {
        let wanted = if pgid == 0 { target(pid)? } else { pgid };
        if getpgid(pid) == Ok(wanted) { Ok(()) } else { Err(error) }
    })
}

/// [`tcsetpgrp`] that works from the background: `SIGTTOU` is blocked in the calling thread for
/// the length of the call.
#[inline]
pub fn set_foreground(fd: c_int, pgid: Pid) -> Result<()> {
    backend::with_sigttou_blocked(|| tcsetpgrp(fd, pgid))
}

/// The process that a `pid` argument means.
#[inline]
pub(crate) fn target(pid: Pid) -> Result<Pid> {
    if pid == 0 { backend::getpid() } else { Ok(pid) }
}
