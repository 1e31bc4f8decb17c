//! A system without job control.

use super::Signals;
use crate::{Error, Pid, Result};
use core::ffi::c_int;

pub const HAS_JOB_CONTROL: bool = false;

macro_rules! enosys {
    ($($name:ident($($argument:ty),*) -> $value:ty;)*) => {$(
        #[inline]
        pub fn $name($(_: $argument),*) -> Result<$value> {
            Err(Error::ENOSYS)
        }
    )*};
}

enosys! {
    setpgid(Pid, Pid) -> ();
    getpgid(Pid) -> Pid;
    setsid() -> Pid;
    getsid(Pid) -> Pid;
    getpid() -> Pid;
    getppid() -> Pid;
    kill(Pid, c_int) -> ();
    tcgetpgrp(c_int) -> Pid;
    tcsetpgrp(c_int, Pid) -> ();
    sleep(c_int) -> ();
}

#[inline]
pub fn with_blocked<T>(_: Signals, _: impl FnOnce() -> Result<T>) -> Result<T> {
    Err(Error::ENOSYS)
}

#[inline]
pub fn without_cancellation<T>(action: impl FnOnce() -> T) -> T {
    action()
}

/// There are no groups.
#[inline]
pub fn with_spare_group<T>(_: impl FnOnce(Pid) -> Option<T>) -> Option<T> {
    None
}

#[inline]
pub fn is_exited_child(_: Pid) -> bool {
    false
}

pub use is_exited_child as is_zombie;
