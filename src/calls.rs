//! The POSIX calls.

use crate::{Error, Pid, Result, backend};
use core::ffi::c_int;

/// Moves process `pid` (0: the caller) into group `pgid` (0: the target's own process ID).
///
/// [`explain_setpgid`](crate::explain_setpgid) names the cause of a failure.
/// See [POSIX](https://pubs.opengroup.org/onlinepubs/9799919799/functions/setpgid.html).
#[inline]
pub fn setpgid(pid: Pid, pgid: Pid) -> Result<()> {
    backend::setpgid(pid, pgid)
}

/// The group of process `pid` (0: the caller).
///
/// See [POSIX](https://pubs.opengroup.org/onlinepubs/9799919799/functions/getpgid.html).
#[inline]
pub fn getpgid(pid: Pid) -> Result<Pid> {
    backend::getpgid(pid)
}

/// The caller's group.
///
/// See [POSIX](https://pubs.opengroup.org/onlinepubs/9799919799/functions/getpgrp.html).
#[inline]
pub fn getpgrp() -> Result<Pid> {
    backend::getpgid(0)
}

/// Makes the caller lead a new session with no terminal, and returns the session's ID.
///
/// See [POSIX](https://pubs.opengroup.org/onlinepubs/9799919799/functions/setsid.html).
#[inline]
pub fn setsid() -> Result<Pid> {
    backend::setsid()
}

/// The session of process `pid` (0: the caller).
///
/// See [POSIX](https://pubs.opengroup.org/onlinepubs/9799919799/functions/getsid.html).
#[inline]
pub fn getsid(pid: Pid) -> Result<Pid> {
    backend::getsid(pid)
}

/// The foreground group of the controlling terminal, which is open as `fd`.
///
/// See [POSIX](https://pubs.opengroup.org/onlinepubs/9799919799/functions/tcgetpgrp.html).
#[inline]
pub fn tcgetpgrp(fd: c_int) -> Result<Pid> {
    backend::tcgetpgrp(fd)
}

/// Gives the controlling terminal, which is open as `fd`, to group `pgid`.
///
/// A caller in the background gets `SIGTTOU`; [`set_foreground`](crate::set_foreground) does not.
/// See [POSIX](https://pubs.opengroup.org/onlinepubs/9799919799/functions/tcsetpgrp.html).
#[inline]
pub fn tcsetpgrp(fd: c_int, pgid: Pid) -> Result<()> {
    backend::tcsetpgrp(fd, pgid)
}

/// Sends `signal` to group `pgid` (0: the caller's). A negative group is `EINVAL`.
///
/// Group 1 never becomes `kill(-1)`, the broadcast to every process: it reaches the caller's own
/// group if that is 1, and is `EPERM` otherwise.
/// See [POSIX](https://pubs.opengroup.org/onlinepubs/9799919799/functions/killpg.html).
#[inline]
pub fn killpg(pgid: Pid, signal: c_int) -> Result<()> {
    match pgid {
        _ if !backend::HAS_JOB_CONTROL => Err(Error::ENOSYS),
        ..=-1 => Err(Error::EINVAL),
        1 if getpgrp()? == 1 => backend::kill(0, signal),
        1 => Err(Error::EPERM),
        _ => backend::kill(-pgid, signal),
    }
}
