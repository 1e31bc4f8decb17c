//! The calls on descriptors and children that a C library could wrap.
//!
//! On Linux they go straight to the kernel. None is then a cancellation point, and a sanitizer,
//! which does not see `Descriptor` open and close, does not see the rest either.

#[cfg_attr(processes = "linux", path = "system_calls.rs")]
#[cfg_attr(not(processes = "linux"), path = "libc_calls.rs")]
mod chosen;

#[cfg(processes = "bsd")]
pub use chosen::close_on_exec;
pub use chosen::{copy_above_stdio, pipe, poll, read, reap, waitid};
