//! A system that does not show us its processes. See linux/ for what each of these would do.

use super::process::Process;
use crate::{Error, Pid, Result};
use core::ffi::c_int;

pub enum Handle {}

impl Process {
    #[inline]
    pub fn read(_: Pid) -> Option<Self> {
        None
    }
}

#[inline]
pub fn for_each(_: &mut dyn FnMut(Pid) -> bool) -> Result<()> {
    Err(Error::ENOSYS)
}

#[inline]
pub fn group_has_live_member(_: Pid) -> Option<bool> {
    None
}

macro_rules! never {
    ($($name:ident($($argument:ty),*) -> $value:ty;)*) => {$(
        #[inline]
        pub fn $name(&self $(, _: $argument)*) -> $value {
            match *self {}
        }
    )*};
}

impl Handle {
    #[inline]
    pub fn open(_: Pid) -> Result<Self> {
        Err(Error::ENOSYS)
    }

    never! {
        holds_its_id() -> bool;
        has_exited() -> bool;
        await_exit(Option<u64>) -> bool;
        signal(c_int) -> Result<()>;
        signal_group(c_int) -> Option<Result<()>>;
        status_after_reaping() -> Option<c_int>;
    }
}
