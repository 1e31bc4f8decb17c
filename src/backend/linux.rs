//! Linux and Android, by system call, so that no name a program defines can lead back here.

use crate::linux_syscall::{SignalSet, sigprocmask, syscall};
use crate::{Pid, Result};
use core::ffi::{c_int, c_long};

pub const HAS_JOB_CONTROL: bool = true;

/// A call whose arguments are plain numbers.
#[inline]
fn by_value<const N: usize>(number: c_long, arguments: [usize; N]) -> Result<c_int> {
    // SAFETY: the callers below name only calls that touch none of the process's memory.
    unsafe { syscall(number, arguments) }
}

#[inline]
pub fn setpgid(pid: Pid, pgid: Pid) -> Result<()> {
    by_value(libc::SYS_setpgid, [pid as usize, pgid as usize]).map(drop)
}

#[inline]
pub fn getpgid(pid: Pid) -> Result<Pid> {
    by_value(libc::SYS_getpgid, [pid as usize])
}

#[inline]
pub fn setsid() -> Result<Pid> {
    by_value(libc::SYS_setsid, [])
}

#[inline]
pub fn getsid(pid: Pid) -> Result<Pid> {
    by_value(libc::SYS_getsid, [pid as usize])
}

#[inline]
pub fn getpid() -> Result<Pid> {
    by_value(libc::SYS_getpid, [])
}

#[inline]
pub fn kill(pid: Pid, signal: c_int) -> Result<()> {
    by_value(libc::SYS_kill, [pid as usize, signal as usize]).map(drop)
}

#[inline]
pub fn tcgetpgrp(fd: c_int) -> Result<Pid> {
    let mut pgid: Pid = 0;
    let arguments = [fd as usize, libc::TIOCGPGRP as usize, &raw mut pgid as usize];
    // SAFETY: TIOCGPGRP writes one pid_t.
    unsafe { syscall(libc::SYS_ioctl, arguments) }?;
    Ok(pgid)
}

#[inline]
pub fn tcsetpgrp(fd: c_int, pgid: Pid) -> Result<()> {
    let arguments = [fd as usize, libc::TIOCSPGRP as usize, &raw const pgid as usize];
    // SAFETY: TIOCSPGRP reads one pid_t.
    unsafe { syscall(libc::SYS_ioctl, arguments) }.map(drop)
}

#[inline]
pub fn with_sigttou_blocked(action: impl FnOnce() -> Result<()>) -> Result<()> {
    let mut sigttou = SignalSet::default();
    sigttou[0] = 1 << (libc::SIGTTOU - 1);
    let old = sigprocmask(libc::SIG_BLOCK, sigttou)?;
    let result = action();
    sigprocmask(libc::SIG_SETMASK, old)?;
    result
}
