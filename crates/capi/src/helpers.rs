//! The job-control helpers, and what the library says of itself.

mod ensure_group {
    use crate::prelude::*;

    /// `pgrp_setpgid` that also succeeds when the target is already in that group.
    ///
    /// A shell and its child can both make this call, and neither sees an error,
    /// however soon the child calls exec. It also serves a program that a service
    /// manager has made a session leader.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_ensure_group(pid: pgrp_pid_t, pgid: pgrp_pid_t) -> Status {
        to_c(pgrp::ensure_group(pid, pgid))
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
        pgrp::explain_setpgid(pid, pgid, pgrp::Error::from_raw_os_error(errnum)).as_c_str().as_ptr()
    }
}

mod has_job_control {
    use crate::prelude::*;

    /// Returns 1, or 0 if every operation fails with `ENOSYS`.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_has_job_control() -> c_int {
        pgrp::has_job_control().into()
    }
}

mod version {
    use crate::prelude::*;

    /// Returns the version as a static string, "major.minor.patch".
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_version() -> *const c_char {
        concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
    }
}
