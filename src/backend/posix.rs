//! Any Unix, through its C library.

use super::Signals;
use crate::c_runtime::checked;
use crate::{Error, Pid, Result};
use core::ffi::c_int;
use core::mem::MaybeUninit;
use core::ptr::null_mut;

pub const HAS_JOB_CONTROL: bool = true;

/// Declared here because the `libc` crate lacks some of them on some targets.
mod host {
    use super::{Pid, c_int};
    unsafe extern "C" {
        pub safe fn setpgid(pid: Pid, pgid: Pid) -> c_int;
        pub safe fn getpgid(pid: Pid) -> Pid;
        pub safe fn setsid() -> Pid;
        pub safe fn getsid(pid: Pid) -> Pid;
        pub safe fn getpid() -> Pid;
        pub safe fn getppid() -> Pid;
        pub safe fn tcgetpgrp(fd: c_int) -> Pid;
        pub safe fn tcsetpgrp(fd: c_int, pgid: Pid) -> c_int;
    }

    /// NetBSD's header renames it to this; the plain name is only in its libpthread.
    #[cfg(target_os = "netbsd")]
    pub use __libc_thr_sigsetmask as pthread_sigmask;
    #[cfg(not(any(target_os = "netbsd", target_os = "freebsd", target_os = "dragonfly")))]
    pub use libc::pthread_sigmask;
    #[cfg(target_os = "netbsd")]
    unsafe extern "C" {
        pub fn __libc_thr_sigsetmask(
            how: c_int,
            set: *const libc::sigset_t,
            old: *mut libc::sigset_t,
        ) -> c_int;
    }

    /// Without libpthread, theirs is a stub that succeeds and blocks nothing (`_pthread_stubs.c`).
    /// Their `sigprocmask` acts on the calling thread.
    #[cfg(any(target_os = "freebsd", target_os = "dragonfly"))]
    #[inline]
    pub unsafe fn pthread_sigmask(
        how: c_int,
        set: *const libc::sigset_t,
        old: *mut libc::sigset_t,
    ) -> c_int {
        // SAFETY: the caller gives a set to read, and room for the old one or null.
        let result = super::checked(|| unsafe { libc::sigprocmask(how, set, old) });
        result.unwrap_or_else(|error| error.raw_os_error())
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
pub fn getppid() -> Result<Pid> {
    Ok(host::getppid())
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
pub fn with_blocked<T>(signals: Signals, action: impl FnOnce() -> Result<T>) -> Result<T> {
    let mut set = MaybeUninit::<libc::sigset_t>::uninit();
    let mut old = MaybeUninit::<libc::sigset_t>::uninit();
    // SAFETY: each arm initialises one set, and `pthread_sigmask` the other.
    let code = unsafe {
        match signals {
            Signals::Ttou => {
                libc::sigemptyset(set.as_mut_ptr());
                libc::sigaddset(set.as_mut_ptr(), libc::SIGTTOU)
            }
            Signals::All => libc::sigfillset(set.as_mut_ptr()),
        };
        host::pthread_sigmask(libc::SIG_BLOCK, set.as_ptr(), old.as_mut_ptr())
    };
    if code != 0 {
        return Err(Error::from_raw_os_error(code));
    }
    let result = action();
    // SAFETY: `old` was filled in above.
    unsafe { host::pthread_sigmask(libc::SIG_SETMASK, old.as_ptr(), null_mut()) };
    result
}

/// Puts off a cancellation of the calling thread until `action` is over, where the switch for that
/// is in the C library itself. Elsewhere it may be in a library that the program does not have.
#[inline]
pub fn without_cancellation<T>(action: impl FnOnce() -> T) -> T {
    const IS_APPLE: bool = cfg!(target_vendor = "apple");
    const HAS_THE_SWITCH: bool =
        IS_APPLE || cfg!(any(target_os = "linux", target_os = "freebsd", target_os = "netbsd"));
    const PTHREAD_CANCEL_DISABLE: c_int = if IS_APPLE { 0 } else { 1 };
    unsafe extern "C" {
        #[cfg_attr(target_os = "netbsd", link_name = "__libc_thr_setcancelstate")]
        safe fn pthread_setcancelstate(state: c_int, old: &mut c_int) -> c_int;
    }

    if !HAS_THE_SWITCH {
        return action();
    }
    let mut state = 0;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &mut state);
    let result = action();
    pthread_setcancelstate(state, &mut 0);
    result
}

#[inline]
pub fn sleep(milliseconds: c_int) -> Result<()> {
    // SAFETY: there are no descriptors to read. A failure only cuts the sleep short.
    let _ = checked(|| unsafe { libc::poll(null_mut(), 0, milliseconds) });
    Ok(())
}

/// XNU also reports a child that has only stopped.
#[cfg(waitid)]
#[inline]
pub fn is_exited_child(pid: Pid) -> bool {
    let mut report = MaybeUninit::<libc::siginfo_t>::zeroed();
    let options = libc::WEXITED | libc::WNOHANG | libc::WNOWAIT;
    // SAFETY: zeroes are a valid report, and stay if no child is ready.
    unsafe {
        checked(|| libc::waitid(libc::P_PID, pid as _, report.as_mut_ptr(), options)).is_ok()
            && matches!(
                report.assume_init_ref().si_code,
                libc::CLD_EXITED | libc::CLD_KILLED | libc::CLD_DUMPED
            )
    }
}

#[cfg(not(waitid))]
#[inline]
pub fn is_exited_child(_: Pid) -> bool {
    false
}

/// Only a parent can ask. On macOS and the BSDs, `getpgid` already fails for a zombie.
pub use is_exited_child as is_zombie;

/// A group takes a child to lead it, and here the program would notice one.
#[inline]
pub fn with_spare_group<T>(_: impl FnOnce(Pid) -> Option<T>) -> Option<T> {
    None
}
