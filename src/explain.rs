//! Why a `setpgid` failed.

use crate::helpers::target;
use crate::{Error, Pid, getsid};
use core::ffi::CStr;
use core::fmt;

/// The one reason that a [`setpgid`](crate::setpgid) failed. It displays as a sentence that also
/// says what to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// The error number is 0.
    NoError,
    /// `EACCES`: the target is a child that has called exec.
    ChildHasExeced,
    /// `EINVAL`: the group ID is negative.
    NegativeGroup,
    /// `EINVAL`: the process ID is negative.
    NegativeProcess,
    /// `EINVAL`: the system does not accept one of the IDs.
    UnsupportedId,
    /// `EPERM`: the target leads a session.
    SessionLeader,
    /// `EPERM`: the target is a child in another session.
    OtherSession,
    /// `EPERM`: the caller's session has no such group.
    NoSuchGroup,
    /// `ESRCH`: the target is neither the caller nor its child.
    NotAChild,
    /// `ENOSYS`: the system has no job control.
    NoJobControl,
    /// None of `setpgid`'s own rules accounts for the error.
    Unknown,
}

/// Names the cause of `error`, which `setpgid(pid, pgid)` has just returned.
///
/// `EPERM` has three causes. This asks the kernel which one holds, so call it before the processes
/// change.
///
/// ```
/// # if !pgrp::has_job_control() { return }
/// let error = pgrp::setpgid(0, -5).unwrap_err();
/// let cause = pgrp::explain_setpgid(0, -5, error);
/// assert_eq!(cause, pgrp::Cause::NegativeGroup);
/// assert!(cause.to_string().starts_with("The group ID is negative"));
/// ```
#[inline]
pub fn explain_setpgid(pid: Pid, pgid: Pid, error: Error) -> Cause {
    match error {
        Error::EPERM => explain_eperm(pid, pgid).unwrap_or(Cause::Unknown),
        Error::EACCES => Cause::ChildHasExeced,
        Error::EINVAL if pgid < 0 => Cause::NegativeGroup,
        Error::EINVAL if pid < 0 => Cause::NegativeProcess,
        Error::EINVAL => Cause::UnsupportedId,
        Error::ESRCH => Cause::NotAChild,
        Error::ENOSYS => Cause::NoJobControl,
        _ if error.raw_os_error() == 0 => Cause::NoError,
        _ => Cause::Unknown,
    }
}

/// Tries the causes in the order in which kernels do.
#[inline]
fn explain_eperm(pid: Pid, pgid: Pid) -> crate::Result<Cause> {
    let (target, ours) = (target(pid)?, getsid(0)?);
    Ok(match getsid(pid) {
        // Some hosts refuse even the query across sessions.
        Err(Error::EPERM) => Cause::OtherSession,
        Err(error) => return Err(error),
        Ok(session) if session != ours => Cause::OtherSession,
        Ok(session) if session == target => Cause::SessionLeader,
        Ok(_) if pgid != 0 && pgid != target => Cause::NoSuchGroup,
        Ok(_) => Cause::Unknown,
    })
}

impl Cause {
    /// The sentence, as C gets it.
    #[inline]
    pub const fn as_c_str(self) -> &'static CStr {
        match self {
            Self::NoError => c"The call did not fail.",
            Self::ChildHasExeced => {
                c"The target is a child that has already called exec; have the child set its group \
                  before exec, and call pgrp_ensure_group in both processes."
            }
            Self::NegativeGroup => c"The group ID is negative; pass 0 or a positive ID.",
            Self::NegativeProcess => c"The process ID is negative; pass 0 or a child's ID.",
            Self::UnsupportedId => {
                c"The system does not support one of the IDs; pass a process's ID, not a thread's, \
                  and a group ID within the system's range."
            }
            Self::SessionLeader => {
                c"The target is a session leader, whose group cannot change; fork and move the \
                  child, or call pgrp_ensure_group if leading a group is enough."
            }
            Self::OtherSession => {
                c"The target is a child in another session; set its group before either process \
                  calls setsid."
            }
            Self::NoSuchGroup => {
                c"No such group exists in the caller's session; create the group first and keep a \
                  member unreaped, or pass 0 for a new group."
            }
            Self::NotAChild => {
                c"The target is neither the caller nor its child; make the call from that process \
                  or from its parent, before it is reaped."
            }
            Self::NoJobControl => {
                c"This system has no job control; check pgrp_has_job_control and do without groups."
            }
            Self::Unknown => {
                c"No rule of setpgid accounts for this error; the processes may have changed since, \
                  or a security policy may have refused the call."
            }
        }
    }
}

impl fmt::Display for Cause {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_c_str().to_str().map_err(|_| fmt::Error)?)
    }
}
