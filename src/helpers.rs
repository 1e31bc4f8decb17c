//! The steps that every job-control shell and daemon has to get right.

use crate::backend::{self, Signals};
use crate::{Pid, Result, getpgid, getpgrp, getsid, setpgid, setsid, tcsetpgrp};
use core::ffi::c_int;

/// [`setpgid`] that also succeeds when the target is already in that group, or is a child that has
/// exited. It reaps nothing.
///
/// A shell and its child both make this call, and neither sees an error, whichever runs first and
/// however soon the child calls exec. It also serves a program that a service manager has made a
/// session leader.
#[inline]
pub fn ensure_group(pid: Pid, pgid: Pid) -> Result<()> {
    setpgid(pid, pgid).or_else(|error| {
        let wanted = if pgid == 0 { target(pid)? } else { pgid };
        let is_moot = || pid > 0 && pgid >= 0 && backend::is_exited_child(pid);
        if getpgid(pid) == Ok(wanted) || is_moot() { Ok(()) } else { Err(error) }
    })
}

/// [`setsid`] that also succeeds when the caller already leads a session, or leads a group that has
/// no other member. Returns the session's ID. After `EPERM`, nothing has changed.
///
/// `setsid` refuses any group leader, so a leader first steps into another group of its session.
/// A signal that is sent to that group in that instant reaches the caller too.
#[inline]
pub fn ensure_session() -> Result<Pid> {
    let own = backend::getpid()?;
    // Another thread may get there first.
    let start = || setsid().or_else(|error| (getsid(0) == Ok(own)).then_some(own).ok_or(error));
    if getpgrp()? != own || getsid(0) == Ok(own) {
        return start();
    }
    // `None` if the group is no way out. Only the kernel knows whether ours has other members.
    let start_from = |group: Pid| {
        let has_left = group > 0 && group != own && setpgid(0, group).is_ok();
        has_left.then(|| start().inspect_err(|_| _ = setpgid(0, own)))
    };
    backend::with_blocked(Signals::All, || {
        let start_from_nearby = |group: Result<Pid>| start_from(group.ok()?);
        start_from_nearby(backend::getppid().and_then(getpgid))
            .or_else(|| start_from_nearby(getsid(0)))
            .or_else(|| backend::with_spare_group(start_from))
            .unwrap_or_else(start)
    })
}

/// [`tcsetpgrp`] that works from the background: `SIGTTOU` is blocked in the calling thread for
/// the length of the call.
#[inline]
pub fn set_foreground(fd: c_int, pgid: Pid) -> Result<()> {
    backend::with_blocked(Signals::Ttou, || tcsetpgrp(fd, pgid))
}

/// The process that a `pid` argument means.
#[inline]
pub(crate) fn target(pid: Pid) -> Result<Pid> {
    if pid == 0 { backend::getpid() } else { Ok(pid) }
}
