//! The operations that everything else is written in. `build.rs` picks one implementation.
//!
//! A backend leaves `errno` as it found it, and never calls `setpgrp` or `getpgrp`: in a relinked
//! program those names lead back here.

#[cfg_attr(backend = "linux", path = "linux.rs")]
#[cfg_attr(backend = "posix", path = "posix.rs")]
#[cfg_attr(backend = "unsupported", path = "unsupported.rs")]
mod chosen;

pub use chosen::{
    HAS_JOB_CONTROL, getpgid, getpid, getppid, getsid, is_exited_child, is_zombie, kill, setpgid,
    setsid, sleep, tcgetpgrp, tcsetpgrp, with_blocked, with_spare_group, without_cancellation,
};

/// What `with_blocked` holds back from the calling thread.
pub enum Signals {
    Ttou,
    All,
}
