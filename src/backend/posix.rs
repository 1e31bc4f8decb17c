//! Any Unix, through its C library.

use crate::c_runtime::checked;
use crate::{Error, Pid, Result};
use core::ffi::c_int;
use core::mem::MaybeUninit;
use core::ptr::null_mut;

pub const HAS_JOB_CONTROL: bool = true;

/// Declared here because the `libc` crate lacks some of them on some targets. All take numbers.
mod host {
    use super::{Pid, c_int};
    unsafe extern "C" {
        pub safe fn setpgid(pid: Pid, pgid: Pid) -> c_int;
        pub safe fn getpgid(pid: Pid) -> Pid;
        pub safe fn setsid() -> Pid;
        pub safe fn getsid(pid: Pid) -> Pid;
        pub safe fn getpid() -> Pid;
        pub safe fn tcgetpgrp(fd: c_int) -> Pid;
        pub safe fn tcsetpgrp(fd: c_int, pgid: Pid) -> c_int;
    }
}

#[inline]
pub fn setpgid(pid: Pid, pgid: Pid) -> Result<()> {
    checked(|| host::setpgid(pid, pgid)).map(drop)
}

#[inline]
pub fn getpgid(pid: Pid) -> Result<Pid> {
    checked(|| host::getpgid(pid))
}

#[inline]
pub fn setsid() -> Result<Pid> {
    checked(|| host::setsid())
}

#[inline]
pub fn getsid(pid: Pid) -> Result<Pid> {
    checked(|| host::getsid(pid))
}

#[inline]
pub fn getpid() -> Result<Pid> {
    Ok(host::getpid())
}

#[inline]
pub fn kill(pid: Pid, signal: c_int) -> Result<()> {
    // SAFETY: takes only numbers. `libc` knows the symbol's variant on macOS.
    checked(|| unsafe { libc::kill(pid as _, signal) }).map(drop)
}

#[inline]
pub fn tcgetpgrp(fd: c_int) -> Result<Pid> {
    checked(|| host::tcgetpgrp(fd))
}

#[inline]
pub fn tcsetpgrp(fd: c_int, pgid: Pid) -> Result<()> {
    checked(|| host::tcsetpgrp(fd, pgid)).map(drop)
}

#[inline]
pub fn with_sigttou_blocked(action: impl FnOnce() -> Result<()>) -> Result<()> {
    let mut sigttou = MaybeUninit::<libc::sigset_t>::uninit();
    let mut old = MaybeUninit::<libc::sigset_t>::uninit();
    // SAFETY: `sigemptyset` initialises one set, and `pthread_sigmask` the other.
    let code = unsafe {
        libc::sigemptyset(sigttou.as_mut_ptr());
        libc::sigaddset(sigttou.as_mut_ptr(), libc::SIGTTOU);
        libc::pthread_sigmask(libc::SIG_BLOCK, sigttou.as_ptr(), old.as_mut_ptr())
    };
    if code != 0 {
        return Err(Error::from_raw_os_error(code));
    }
    let result = action();
    // SAFETY: `old` was filled in above.
    unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, old.as_ptr(), null_mut()) };
    result
}
