//! A system without job control.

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
    kill(Pid, c_int) -> ();
    tcgetpgrp(c_int) -> Pid;
    tcsetpgrp(c_int, Pid) -> ();
    with_sigttou_blocked(impl FnOnce() -> Result<()>) -> ();
}
