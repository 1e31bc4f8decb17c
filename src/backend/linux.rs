//! Linux and Android, by system call, so that no name a program defines can lead back here.

use super::Signals;
use crate::linux_syscall::{self, ALL_SIGNALS, SignalSet, poll, sigprocmask, syscall, waitid};
use crate::{Pid, Result};
use core::ffi::c_int;

pub const HAS_JOB_CONTROL: bool = true;

#[inline]
pub fn setpgid(pid: Pid, pgid: Pid) -> Result<()> {
    // SAFETY: setpgid takes only numbers.
    unsafe { syscall(libc::SYS_setpgid, [pid as usize, pgid as usize]) }.map(drop)
}

#[inline]
pub fn getpgid(pid: Pid) -> Result<Pid> {
    // SAFETY: getpgid takes only a number.
    unsafe { syscall(libc::SYS_getpgid, [pid as usize]) }
}

#[inline]
pub fn setsid() -> Result<Pid> {
    // SAFETY: setsid takes no argument.
    unsafe { syscall(libc::SYS_setsid, []) }
}

#[inline]
pub fn getsid(pid: Pid) -> Result<Pid> {
    // SAFETY: getsid takes only a number.
    unsafe { syscall(libc::SYS_getsid, [pid as usize]) }
}

#[inline]
pub fn getpid() -> Result<Pid> {
    Ok(linux_syscall::getpid())
}

#[inline]
pub fn getppid() -> Result<Pid> {
    // SAFETY: getppid takes no argument.
    unsafe { syscall(libc::SYS_getppid, []) }
}

pub use linux_syscall::kill;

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
pub fn with_blocked<T>(signals: Signals, action: impl FnOnce() -> Result<T>) -> Result<T> {
    let mut set = SignalSet::default();
    match signals {
        Signals::Ttou => set[0] = 1 << (libc::SIGTTOU - 1),
        Signals::All => set = ALL_SIGNALS,
    }
    let old = sigprocmask(libc::SIG_BLOCK, set)?;
    let result = action();
    sigprocmask(libc::SIG_SETMASK, old)?;
    result
}

/// No system call is a cancellation point.
#[inline]
pub fn without_cancellation<T>(action: impl FnOnce() -> T) -> T {
    action()
}

#[inline]
pub fn sleep(milliseconds: c_int) -> Result<()> {
    // A signal that cannot be blocked only cuts it short.
    let _ = poll(-1, 0, milliseconds);
    Ok(())
}

/// Whether `waitid` reports that child `pid` has ended.
#[inline]
fn has_ended(pid: Pid, options: c_int) -> bool {
    waitid(libc::P_PID, pid, libc::WEXITED | options).is_ok_and(|report| report.si_signo != 0)
}

#[inline]
pub fn is_exited_child(pid: Pid) -> bool {
    has_ended(pid, libc::WNOHANG | libc::WNOWAIT)
}

/// False if the kernel will not say: before Linux 5.3, and on Android, which kills an app for a
/// call that it does not know.
#[inline]
pub fn is_zombie(pid: Pid) -> bool {
    let ask = || {
        // SAFETY: pidfd_open takes only numbers.
        let fd = unsafe { syscall(libc::SYS_pidfd_open, [pid as usize, 0]) }?;
        let is_ready = poll(fd, libc::POLLIN, 0);
        // SAFETY: the descriptor is ours, and is not used again.
        unsafe { syscall(libc::SYS_close, [fd as usize]) }.and(is_ready)
    };
    cfg!(target_os = "linux") && with_blocked(Signals::All, ask) == Ok(true)
}

/// Makes a group in the caller's session for the length of `action`. Its leader is a child that
/// exits at once and has no exit signal, so the program gets no `SIGCHLD` and its `wait` sees nothing.
/// The caller has blocked all signals.
#[inline]
pub fn with_spare_group<T>(action: impl FnOnce(Pid) -> Option<T>) -> Option<T> {
    let own = getpid();
    // SAFETY: with no flags the child shares nothing with us, and it only exits.
    let child = unsafe { syscall(libc::SYS_clone, [0; 5]) }.ok()?;
    // On SPARC the child does not get 0.
    if child == 0 || getpid() != own {
        // SAFETY: this is the child, which owns nothing that it must release.
        let _ = unsafe { syscall(libc::SYS_exit, [0]) };
    }
    let result = setpgid(child, child).ok().and_then(|()| action(child));
    has_ended(child, libc::__WALL);
    result
}
