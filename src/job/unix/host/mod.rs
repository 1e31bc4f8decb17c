//! This machine's processes. `build.rs` picks one backend, and each has the same interface:
//!
//! - `list`, `list_group` and `describe` read the processes.
//! - `Watch` stands for one process, and tells of its exit.

#[cfg_attr(processes = "linux", path = "linux/mod.rs")]
#[cfg_attr(processes = "bsd", path = "bsd/mod.rs")]
#[cfg_attr(processes = "unlisted", path = "unlisted.rs")]
mod chosen;

#[cfg(backend = "linux")]
pub use chosen::Pidfd;
pub use chosen::{Watch, describe, list, list_group};

use crate::Pid;

/// The job for which a listing is made. Linux uses it to decide what need not be read.
#[derive(Clone, Copy)]
#[cfg_attr(not(processes = "linux"), allow(dead_code))]
pub struct Origin {
    pub leader: Pid,
    /// The session in which the leader was first seen.
    pub session: Pid,
}
