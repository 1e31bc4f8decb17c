//! The historic forms.

mod sysv_setpgrp {
    use crate::prelude::*;

    /// System V's `setpgrp()` as Linux has it: `pgrp_setpgid(0, 0)`.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_sysv_setpgrp() -> Status {
        to_c(pgrp::sysv::setpgrp())
    }
}

mod posix_setpgrp {
    use crate::prelude::*;

    /// The XSI `setpgrp()`: makes the caller lead a new group, unless it leads a
    /// session. Returns the caller's group. Never fails where there is job control.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_posix_setpgrp() -> Id {
        to_c(pgrp::posix::setpgrp())
    }
}

mod svr4_setpgrp {
    use crate::prelude::*;

    /// The `setpgrp()` of SVR4 and Solaris: makes the caller lead a new session,
    /// which drops its terminal, so that the next one it opens becomes controlling.
    /// Changes nothing if another process is in the group that bears the caller's
    /// ID. Returns the session that the caller is then in. Never fails where there
    /// is job control.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_svr4_setpgrp() -> Id {
        to_c(pgrp::svr4::setpgrp())
    }
}

mod bsd_setpgrp {
    use crate::prelude::*;

    /// The `setpgrp` of 4.4BSD, and of glibc before 2.19: `pgrp_setpgid`.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_bsd_setpgrp(pid: pgrp_pid_t, pgid: pgrp_pid_t) -> Status {
        to_c(pgrp::bsd::setpgrp(pid, pgid))
    }
}

mod bsd_getpgrp {
    use crate::prelude::*;

    /// The BSD `getpgrp`, which takes a process: `pgrp_getpgid`.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_bsd_getpgrp(pid: pgrp_pid_t) -> Id {
        to_c(pgrp::bsd::getpgrp(pid))
    }
}

mod bsd42_setpgrp {
    use crate::prelude::*;

    /// The `setpgrp` of 4.2BSD and 4.3BSD, where group 0 meant "none: the next
    /// terminal opened is mine". Returns 0.
    ///
    /// For the caller with `pgid` 0 it is `pgrp_ensure_session`. Any other call is
    /// `pgrp_ensure_group`, so a made-up group number, which 4.2BSD took, is `EPERM`.
    ///
    /// A pipeline's second child could join the group before the first had made it.
    /// So while `pgid` is another live process of the caller's session that leads no
    /// group yet, the call waits for it, a quarter of a second at most.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_bsd42_setpgrp(pid: pgrp_pid_t, pgid: pgrp_pid_t) -> Status {
        to_c(pgrp::bsd42::setpgrp(pid, pgid))
    }
}

mod vms_setpgid {
    use crate::prelude::*;

    /// The `setpgid` of OpenVMS: `pgrp_setpgid` with the same errors, except that
    /// `pgid` 0 is the target's current group. This follows the manual of the
    /// OpenVMS C library; it has not been compared with a running system.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_vms_setpgid(pid: pgrp_pid_t, pgid: pgrp_pid_t) -> Status {
        to_c(pgrp::vms::setpgid(pid, pgid))
    }
}

mod lenient_setpgrp {
    use crate::prelude::*;

    /// The `setpgrp()` of the lenient dialect: `pgrp_ensure_group(0, 0)`.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_lenient_setpgrp() -> Status {
        to_c(pgrp::lenient::setpgrp())
    }
}

mod lenient_setpgid {
    use crate::prelude::*;

    /// The `setpgid` of the lenient dialect: `pgrp_ensure_group`, which also succeeds
    /// when a child is to join its parent, and already shares its parent's group.
    #[unsafe(no_mangle)]
    pub extern "C" fn pgrp_lenient_setpgid(pid: pgrp_pid_t, pgid: pgrp_pid_t) -> Status {
        to_c(pgrp::lenient::setpgid(pid, pgid))
    }
}
