//! Each historic meaning, in terms of the POSIX calls.

/// System V, as Linux has it.
pub mod sysv {
    /// Makes the caller lead a new group: `setpgid(0, 0)`.
    #[inline]
    pub fn setpgrp() -> crate::Result<()> {
        crate::setpgid(0, 0)
    }
}

/// The XSI option of POSIX.
pub mod posix {
    /// Makes the caller lead a new group, unless it leads a session, and returns its group.
    ///
    /// Fails only on a system without job control.
    #[inline]
    pub fn setpgrp() -> crate::Result<crate::Pid> {
        let _ = crate::setpgid(0, 0);
        crate::getpgrp()
    }
}

/// SVR4 and Solaris.
pub mod svr4 {
    /// Makes the caller lead a new *session*, unless it leads a group, and returns its group.
    ///
    /// The new session has no terminal. Fails only on a system without job control.
    #[inline]
    pub fn setpgrp() -> crate::Result<crate::Pid> {
        let _ = crate::setsid();
        crate::getpgrp()
    }
}

/// 4.4BSD, and glibc before 2.19.
pub mod bsd {
    use crate::{Pid, Result};

    /// The same as [`setpgid`](crate::setpgid).
    #[inline]
    pub fn setpgrp(pid: Pid, pgid: Pid) -> Result<()> {
        crate::setpgid(pid, pgid)
    }

    /// The same as [`getpgid`](crate::getpgid).
    #[inline]
    pub fn getpgrp(pid: Pid) -> Result<Pid> {
        crate::getpgid(pid)
    }
}

/// 4.2BSD and 4.3BSD, where group 0 meant "none: the next terminal opened is mine".
pub mod bsd42 {
    use crate::{Pid, Result, backend, ensure_group, getsid, setsid};

    /// For the caller with `pgid` 0, starts a session; otherwise [`ensure_group`].
    ///
    /// A caller that already leads a session succeeds. One that leads only a group gets `EPERM`.
    #[inline]
    pub fn setpgrp(pid: Pid, pgid: Pid) -> Result<()> {
        if pgid != 0 || (pid != 0 && pid != backend::getpid()?) {
            return ensure_group(pid, pgid);
        }
        match setsid() {
            Err(error) if getsid(0) != Ok(backend::getpid()?) => Err(error),
            _ => Ok(()),
        }
    }
}

/// OpenVMS, from the wording of its C library's manual, not from a running system.
pub mod vms {
    use crate::{Error, Pid, Result, getpgid, getsid};

    /// [`setpgid`](crate::setpgid), except that `pgid` 0 is the target's *current group*.
    #[inline]
    pub fn setpgid(pid: Pid, pgid: Pid) -> Result<()> {
        if pgid != 0 {
            return crate::setpgid(pid, pgid);
        }
        if let Ok(current @ 1..) = getpgid(pid) {
            return crate::setpgid(pid, current);
        }
        // The group has no number that we can pass: it is outside our PID namespace, or hidden, or
        // the target is gone. A move to a group that cannot exist changes nothing, and draws any
        // error about the target before the one about the group.
        match crate::setpgid(pid, Pid::MAX) {
            Err(Error::EPERM) if getsid(pid) == getsid(0) => Ok(()),
            other => other,
        }
    }
}
