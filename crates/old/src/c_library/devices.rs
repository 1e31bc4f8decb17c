//! `major` and `minor`, which `<sys/types.h>` had as macros. Undeclared, they become calls of these.

use core::ffi::{c_uint, c_ulong};

/// Linux's device numbers fit in 32 bits, and the program may have kept one in an `int`.
#[inline]
fn device(passed: c_ulong) -> libc::dev_t {
    libc::dev_t::from(passed as u32)
}

entries! {
    fn major(passed: c_ulong) -> c_uint {
        libc::major(device(passed))
    }

    fn minor(passed: c_ulong) -> c_uint {
        libc::minor(device(passed))
    }
}
