//! The calls of a forked child. Each is async-signal-safe.

use super::ignored::{Ignored, LAST_SIGNAL};
use crate::c_runtime::{checked, errno};
use crate::job::RawCommand;
use crate::{Error, Result};
use core::ffi::{CStr, c_char, c_int};
use core::mem::MaybeUninit;
use core::ptr::null_mut;

pub fn keep_across_exec(fd: c_int) -> Result<()> {
    // SAFETY: the call takes only numbers.
    checked(|| unsafe { libc::fcntl(fd, libc::F_SETFD, 0) }).map(drop)
}

pub fn duplicate_onto(source: c_int, target: c_int) -> Result<()> {
    // SAFETY: the call takes only numbers, and the table of descriptors is the child's own.
    checked(|| unsafe { libc::dup2(source, target) }).map(drop)
}

pub fn change_directory(path: &CStr) -> Result<()> {
    // SAFETY: the call only reads the path, which is a C string.
    checked(|| unsafe { libc::chdir(path.as_ptr()) }).map(drop)
}

#[cfg(not(target_os = "aix"))]
pub fn take_terminal(fd: c_int) -> Result<()> {
    // SAFETY: this request takes a number. With 0 it steals from no other session.
    checked(|| unsafe { libc::ioctl(fd, libc::TIOCSCTTY as _, 0) }).map(drop)
}

/// AIX has no `TIOCSCTTY`.
#[cfg(target_os = "aix")]
pub fn take_terminal(_: c_int) -> Result<()> {
    Err(Error::ENOTSUP)
}

extern "C" fn do_nothing(_: c_int) {}

/// Leaves every signal unblocked, and all but `kept` at their defaults once exec has run.
pub fn reset_signals(kept: &Ignored) -> Result<()> {
    let default = MaybeUninit::<libc::sigaction>::zeroed();
    let mut none = MaybeUninit::<libc::sigset_t>::zeroed();
    // SAFETY: zeroes are the default action, and the set is made before it is read.
    unsafe {
        for signal in (1..LAST_SIGNAL + 1).filter(|&signal| !kept.contains(signal)) {
            libc::sigaction(signal, default.as_ptr(), null_mut());
            // A child that stopped before exec would keep the caller waiting. Exec undoes a handler.
            if matches!(signal, libc::SIGTSTP | libc::SIGTTIN | libc::SIGTTOU) {
                libc::signal(signal, do_nothing as *const () as libc::sighandler_t);
            }
        }
        libc::sigemptyset(none.as_mut_ptr());
        checked(|| libc::sigprocmask(libc::SIG_SETMASK, none.as_ptr(), null_mut())).map(drop)
    }
}

/// # Safety
///
/// `path` is a C string, and the command's lists are as `RawCommand` describes them.
pub unsafe fn execute(path: *const c_char, command: &RawCommand) -> Error {
    // SAFETY: the caller vouches for all three.
    unsafe {
        match command.environment.is_null() {
            true => libc::execv(path, command.arguments.cast()),
            false => libc::execve(path, command.arguments.cast(), command.environment.cast()),
        }
    };
    Error::from_raw_os_error(errno())
}

pub fn write(fd: c_int, bytes: &[u8]) {
    // SAFETY: the call reads only those bytes.
    unsafe { libc::write(fd, bytes.as_ptr().cast(), bytes.len()) };
}

pub fn exit(status: c_int) -> ! {
    // SAFETY: it ends only the child, and runs none of the caller's exit handlers.
    unsafe { libc::_exit(status) }
}
