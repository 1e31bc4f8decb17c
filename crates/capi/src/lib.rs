//! The C entry points. Their doc comments become `include/pgrp.h` and the section 3 manual.
//!
//! Each function has a module to itself, because rustc makes one object file per module. So
//! libpgrp.a has one member per function, as a libc does: a program pays only for what it calls,
//! and its own definition of one function never clashes with the archive's.
//!
//! The job handle is the exception. packaging/scripts/build-library.sh compiles it apart, with
//! `part = "jobs"` and whole-program optimisation, so that it is one member which needs no other.

#![no_std]

#[cfg(not(part = "jobs"))]
mod calls;
#[cfg(not(part = "jobs"))]
mod dialects;
#[cfg(not(part = "jobs"))]
mod helpers;
/// cbindgen:ignore
#[cfg(not(part = "calls"))]
#[allow(clippy::missing_safety_doc, reason = "these comments are the C manual")]
mod job;
/// cbindgen:ignore
mod libm_warnings;
/// cbindgen:ignore
#[cfg(not(part = "jobs"))]
mod overlay;
/// cbindgen:ignore
mod returns;

#[cfg(c_library)]
pgrp::panic_handler!();

/// A process, group or session ID. It is 32 bits wide on every target, whatever the host's `pid_t`.
#[allow(non_camel_case_types)]
pub type pgrp_pid_t = i32;

/// cbindgen:ignore
#[cfg(not(part = "jobs"))]
mod prelude {
    pub use crate::pgrp_pid_t;
    pub use crate::returns::{Id, Status, to_c};
    pub use core::ffi::{c_char, c_int};
}
