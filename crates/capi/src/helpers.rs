//! The job-control helpers, and what the library says of itself.

mod ensure_group {
    use crate::prelude::*;

    /// `pgrp_setpgid` that also succeeds when the target is already in that group,
    /// or is a child that has exited. It reaps nothing.
    ///
    /// A shell and its child can both make this call, and neither sees an error,
    /// however soon the child calls exec. It also serves a program that a service
    /// manager has made a session leader.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_ensure_group(pid: pgrp_pid_t, pgid: pgrp_pid_t) -> Status {
        to_c(pgrp::ensure_group(pid, pgid))
    }
}

mod ensure_session {
    use crate::prelude::*;

    /// `pgrp_setsid` that also succeeds when the caller already leads a session, or
    /// leads a group that has no other member. Returns the session's ID. Otherwise
    /// it is `EPERM`, and nothing has changed.
    ///
    /// A group leader gets there through its parent's group or its session leader's,
    /// so a signal that is sent to that group in that instant reaches it too. If its
    /// session has neither, on Linux it goes through a child that `wait` and
    /// `SIGCHLD` do not report; elsewhere it gets `EPERM`.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_ensure_session() -> Id {
        to_c(pgrp::ensure_session())
    }
}

mod set_foreground {
    use crate::prelude::*;

    /// `pgrp_tcsetpgrp` that works from the background: it blocks `SIGTTOU` in the
    /// calling thread, and restores the signal mask afterwards.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_set_foreground(fd: c_int, pgid: pgrp_pid_t) -> Status {
        to_c(pgrp::set_foreground(fd, pgid))
    }
}

mod explain_setpgid {
    use crate::prelude::*;

    /// Says why `setpgid(pid, pgid)` has just failed with `errnum`. Returns a static
    /// sentence, never NULL, that names the one cause that applies and what to do.
    /// It asks the kernel, so call it before the processes change.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_explain_setpgid(
        pid: pgrp_pid_t,
        pgid: pgrp_pid_t,
        errnum: c_int,
    ) -> *const c_char {
        crate::libm_warnings::add();
        pgrp::explain_setpgid(pid, pgid, pgrp::Error::from_raw_os_error(errnum)).as_c_str().as_ptr()
    }
}

mod has_job_control {
    use crate::prelude::*;

    /// Returns 1, or 0 if every operation of this header fails with `ENOSYS`.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_has_job_control() -> c_int {
        crate::libm_warnings::add();
        pgrp::has_job_control().into()
    }
}

mod version {
    use crate::prelude::*;

    /// Returns the version as a static string, "major.minor.patch".
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_version() -> *const c_char {
        crate::libm_warnings::add();
        concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
    }
}
