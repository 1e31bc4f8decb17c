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

/// For modern code that fails on a call whose purpose already holds. Its `setsid` is
/// [`ensure_session`](crate::ensure_session).
pub mod lenient {
    use crate::{Pid, Result, backend, ensure_group, getpgid, getpgrp};

    /// [`ensure_group`], which also succeeds when a child is to join its parent, and already shares
    /// its parent's group. Such code takes for granted that the parent leads that group.
    #[inline]
    pub fn setpgid(pid: Pid, pgid: Pid) -> Result<()> {
        ensure_group(pid, pgid).or_else(|error| {
            let own = backend::getpid()?;
            let is_own_move = pid == 0 || pid == own;
            let (parent, other) =
                if is_own_move { (backend::getppid()?, pgid) } else { (own, pid) };
            let is_with_parent =
                error != crate::Error::ESRCH && pgid == parent && getpgid(other) == getpgrp();
            if is_with_parent { Ok(()) } else { Err(error) }
        })
    }

    /// Makes the caller lead a group, unless it already does: `ensure_group(0, 0)`.
    #[inline]
    pub fn setpgrp() -> crate::Result<()> {
        ensure_group(0, 0)
    }
}

/// SVR4 and Solaris.
pub mod svr4 {
    use crate::{Pid, Result, ensure_session, getpgrp, getsid};

    /// Makes the caller lead a new *session*, unless another process is in the group that bears its
    /// ID, and returns the session that it is then in.
    ///
    /// The new session has no terminal. Fails only on a system without job control.
    #[inline]
    pub fn setpgrp() -> Result<Pid> {
        // OpenBSD cannot name a session whose leader has gone.
        ensure_session().or_else(|_| getsid(0)).or_else(|_| getpgrp())
    }
}

/// HP-UX.
pub mod hpux {
    /// Makes the caller lead a new session, unless it leads a group, and returns its group.
    #[inline]
    pub fn setpgrp3() -> crate::Result<crate::Pid> {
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
    use crate::backend::{self, Signals};
    use crate::{Cause, Error, Pid, Result, ensure_group, ensure_session, getpgid, getsid};

    /// For the caller with `pgid` 0, [`ensure_session`]; otherwise [`ensure_group`].
    ///
    /// 4.2BSD let a pipeline's second child join the group before the first had made it. So while
    /// `pgid` is another live process of the caller's session that leads no group yet, this waits
    /// for it, a quarter of a second at most.
    #[inline]
    pub fn setpgrp(pid: Pid, pgid: Pid) -> Result<()> {
        let own = backend::getpid()?;
        if pgid == 0 && (pid == 0 || pid == own) {
            return ensure_session().map(drop);
        }
        let mut waited = 0;
        loop {
            let result = ensure_group(pid, pgid);
            if result != Err(Error::EPERM) || waited >= 240 || pgid == own {
                return result;
            }
            if !may_yet_lead(pgid)
                || crate::explain_setpgid(pid, pgid, Error::EPERM) != Cause::NoSuchGroup
            {
                // The group may have appeared since we tried.
                return ensure_group(pid, pgid);
            }
            let milliseconds = waited.clamp(1, 16);
            backend::with_blocked(Signals::All, || backend::sleep(milliseconds))?;
            waited += milliseconds;
        }
    }

    #[inline]
    fn may_yet_lead(pid: Pid) -> bool {
        getpgid(pid).is_ok_and(|group| group != pid)
            && getsid(pid) == getsid(0)
            && !backend::is_zombie(pid)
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
        // error about the target before the one about the group, which on illumos is EINVAL.
        match crate::setpgid(pid, Pid::MAX) {
            Err(Error::EPERM | Error::EINVAL) if getsid(pid) == getsid(0) => Ok(()),
            other => other,
        }
    }
}
