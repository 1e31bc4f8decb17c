//! The POSIX calls.

mod setpgid {
    use crate::prelude::*;

    /// Moves process `pid` (0: the caller) into group `pgid` (0: the target's own
    /// process ID). Returns 0. The errors are:
    ///
    /// - `EACCES`: the target is a child that has called exec.
    /// - `EINVAL`: `pgid` is negative or unsupported.
    /// - `EPERM`: the target leads a session, or is a child in another session, or
    ///   the caller's session has no such group.
    /// - `ESRCH`: the target is neither the caller nor its child.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_setpgid(pid: pgrp_pid_t, pgid: pgrp_pid_t) -> Status {
        to_c(pgrp::setpgid(pid, pgid))
    }
}

mod getpgid {
    use crate::prelude::*;

    /// Returns the group of process `pid` (0: the caller). Fails with `ESRCH` if
    /// there is no such process; some hosts give `EPERM` across sessions.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_getpgid(pid: pgrp_pid_t) -> Id {
        to_c(pgrp::getpgid(pid))
    }
}

mod getpgrp {
    use crate::prelude::*;

    /// Returns the caller's group.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_getpgrp() -> Id {
        to_c(pgrp::getpgrp())
    }
}

mod setsid {
    use crate::prelude::*;

    /// Makes the caller lead a new session with no terminal, and returns its ID.
    /// Fails with `EPERM` if the caller leads a group, or if a group already bears
    /// the caller's ID.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_setsid() -> Id {
        to_c(pgrp::setsid())
    }
}

mod getsid {
    use crate::prelude::*;

    /// Returns the session of process `pid` (0: the caller). Fails as
    /// `pgrp_getpgid` does.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_getsid(pid: pgrp_pid_t) -> Id {
        to_c(pgrp::getsid(pid))
    }
}

mod tcgetpgrp {
    use crate::prelude::*;

    /// Returns the foreground group of the controlling terminal, which is open as
    /// `fd`. Fails with `EBADF` or `ENOTTY` if `fd` is something else.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_tcgetpgrp(fd: c_int) -> Id {
        to_c(pgrp::tcgetpgrp(fd))
    }
}

mod tcsetpgrp {
    use crate::prelude::*;

    /// Gives the controlling terminal, which is open as `fd`, to group `pgid` of the
    /// caller's session. Returns 0. A caller in the background gets `SIGTTOU`: see
    /// `pgrp_set_foreground`.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_tcsetpgrp(fd: c_int, pgid: pgrp_pid_t) -> Status {
        to_c(pgrp::tcsetpgrp(fd, pgid))
    }
}

mod killpg {
    use crate::prelude::*;

    /// Sends `sig` to group `pgid` (0: the caller's). Returns 0. A negative group
    /// is `EINVAL`.
    ///
    /// Group 1 never becomes `kill(-1)`, the broadcast that glibc and musl make of
    /// it: it reaches the caller's own group if that is 1, and is `EPERM` otherwise.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_killpg(pgid: pgrp_pid_t, sig: c_int) -> Status {
        to_c(pgrp::killpg(pgid, sig))
    }
}
