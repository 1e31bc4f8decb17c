//! This machine's processes. `build.rs` picks one backend, and each has the same interface:
//!
//! - `update`, `list_children`, `list_group` and `describe` read the processes.
//! - `Watch` stands for one process, and tells of its exit.

#[cfg_attr(processes = "linux", path = "linux/mod.rs")]
#[cfg_attr(processes = "bsd", path = "bsd/mod.rs")]
#[cfg_attr(processes = "unlisted", path = "unlisted.rs")]
mod chosen;

#[cfg(backend = "linux")]
pub use chosen::Pidfd;
pub use chosen::{Watch, describe, list_children, list_group, update};
