//! Unix process groups, with each of the meanings that `setpgrp` and `getpgrp` have had.
//!
//! The POSIX calls and the job-control helpers are at the root. Each historic dialect is a module:
//! [`sysv`], [`posix`], [`svr4`], [`bsd`], [`bsd42`], [`vms`] and [`lenient`].
//!
//! [`job`] has a handle that starts, signals and ends a whole group. Every other function is
//! async-signal-safe and thread-safe, allocates nothing, and leaves the C
//! library's `errno` alone, so it may run between `fork` and `exec`. On a system without job
//! control every operation fails with [`Error::ENOSYS`], except that Windows has jobs.
//!
//! ```
//! if pgrp::has_job_control() {
//!     // Lead a group, whether or not a shell has already seen to that.
//!     pgrp::ensure_group(0, 0)?;
//!     assert_eq!(pgrp::getpgrp()?, std::process::id() as pgrp::Pid);
//!     assert_eq!(pgrp::bsd::getpgrp(0), pgrp::getpgrp());
//! } else {
//!     assert_eq!(pgrp::getpgrp(), Err(pgrp::Error::ENOSYS));
//! }
//! # Ok::<(), pgrp::Error>(())
//! ```
//!
//! The crate is `no_std`. With the `std` feature, [`Error`] converts into `std::io::Error`, and the
//! module `fd` has forms of the terminal's calls that take `impl AsFd`.

#![no_std]
#![warn(missing_docs)]
// Outside `job`, everything is `#[inline]`, so that each member of libpgrp.a stands alone: see
// crates/capi/src/lib.rs. So is every `fmt`, which would otherwise link the part of `core` that unwinds.

// The documentation shows what the feature adds, wherever there is a standard library.
#[cfg(any(feature = "std", all(doc, any(unix, windows))))]
extern crate std;

mod backend;
#[doc(hidden)]
#[cfg(not(errno = "absent"))]
pub mod c_runtime;
mod calls;
mod dialects;
mod error;
mod explain;
#[cfg(all(feature = "std", any(unix, target_os = "wasi")))]
pub mod fd;
mod helpers;
pub mod job;
#[doc(hidden)]
#[cfg(any(target_os = "linux", target_os = "android"))]
pub mod linux_syscall;
#[doc(hidden)]
#[cfg(any(jobs = "unix", target_os = "linux", target_os = "android"))]
pub mod plumbing;
#[doc(hidden)]
#[cfg(not(errno = "absent"))]
pub mod table;

pub use calls::{getpgid, getpgrp, getsid, killpg, setpgid, setsid, tcgetpgrp, tcsetpgrp};
pub use dialects::{bsd, bsd42, lenient, posix, svr4, sysv, vms};
pub use error::{Error, Result};
pub use explain::{Cause, explain_setpgid};
pub use helpers::{ensure_group, ensure_session, set_foreground};

/// A process, group or session ID, 32 bits wide on every target.
///
/// A query can return 0: Linux reports it for a leader outside the caller's PID namespace.
pub type Pid = i32;

/// Whether this build has job control. Without it every call outside [`job`] fails with [`Error::ENOSYS`].
#[inline]
pub const fn has_job_control() -> bool {
    backend::HAS_JOB_CONTROL
}

/// The library's version, as `major.minor.patch`.
#[inline]
pub const fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}
