//! `errno` and the panic handler, shared with pgrp's C libraries. Not part of the public API.

use crate::{Error, Result};
use core::ffi::c_int;

#[cfg(errno = "function")]
unsafe extern "C" {
    #[link_name = env!("PGRP_ERRNO_FUNCTION")]
    safe fn location() -> *mut c_int;
}

/// Every release of wasi-libc has the variable; only later ones have a function.
#[cfg(errno = "variable")]
#[inline]
fn location() -> *mut c_int {
    #[cfg(target_feature = "atomics")]
    {
        unsafe extern "C" {
            safe fn __errno_location() -> *mut c_int;
        }
        __errno_location()
    }
    #[cfg(not(target_feature = "atomics"))]
    {
        unsafe extern "C" {
            static mut errno: c_int;
        }
        &raw mut errno
    }
}

/// The calling thread's `errno`.
#[inline]
pub fn errno() -> c_int {
    // SAFETY: libc keeps the location valid for the life of the thread.
    unsafe { location().read() }
}

/// Sets the calling thread's `errno`.
#[inline]
pub fn set_errno(code: c_int) {
    // SAFETY: libc keeps the location valid for the life of the thread.
    unsafe { location().write(code) }
}

/// Makes a C call that fails with -1 and `errno`, and puts `errno` back.
#[inline]
pub fn checked(call: impl FnOnce() -> c_int) -> Result<c_int> {
    let saved = errno();
    let value = call();
    let result = if value == -1 { Err(Error::from_raw_os_error(errno())) } else { Ok(value) };
    set_errno(saved);
    result
}

/// The C form of a result: the value (0 for `()`), or -1 with `errno` set.
#[inline]
pub fn to_c(result: Result<impl CValue>) -> c_int {
    #[cold]
    #[inline]
    fn fail(error: Error) -> c_int {
        set_errno(error.raw_os_error());
        -1
    }
    result.map_or_else(fail, CValue::value)
}

/// What a successful call returns to C.
pub trait CValue {
    fn value(self) -> c_int;
}

impl CValue for () {
    #[inline]
    fn value(self) -> c_int {
        0
    }
}

impl CValue for c_int {
    #[inline]
    fn value(self) -> c_int {
        self
    }
}

/// Gives a `no_std` C library the panic handler that rustc demands. A release build never reaches
/// it; a build that unwinds, or that has `std` already, takes `std`'s.
#[cfg(all(feature = "c-runtime", not(feature = "std"), panic = "abort"))]
#[doc(hidden)]
#[macro_export]
macro_rules! panic_handler {
    () => {
        #[panic_handler]
        fn panic(_: &core::panic::PanicInfo) -> ! {
            unsafe extern "C" {
                safe fn abort() -> !;
            }
            abort()
        }
    };
}

#[cfg(all(feature = "c-runtime", any(feature = "std", not(panic = "abort"))))]
#[doc(hidden)]
#[macro_export]
macro_rules! panic_handler {
    () => {
        extern crate std;
    };
}
