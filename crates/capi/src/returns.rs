//! Results as C sees them.

use pgrp::c_runtime::{self, CValue};

/// `int` to C. Old code may declare any of these calls as returning `pid_t`, which has 64 bits on
/// Win64, so there we fill the whole register and -1 reads as -1 at either width.
#[cfg(all(windows, target_pointer_width = "64"))]
pub type Status = i64;
#[cfg(not(all(windows, target_pointer_width = "64")))]
pub type Status = core::ffi::c_int;

/// `pgrp_pid_t` to C.
pub type Id = Status;

#[inline]
pub fn to_c(result: pgrp::Result<impl CValue>) -> Status {
    crate::libm_warnings::add();
    c_runtime::to_c(result) as Status
}
