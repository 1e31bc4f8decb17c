//! Descriptors, by system call.

use super::pointer::Pointer;
use super::termios::{Command, command};
use core::ffi::{c_char, c_int};
use pgrp::Result;
use pgrp::linux_syscall::{statx, syscall};
use pgrp::plumbing::Descriptor;

#[cfg(not(any(
    target_arch = "x86",
    target_arch = "arm",
    target_arch = "mips",
    target_arch = "powerpc"
)))]
use libc::SYS_fcntl as FCNTL;
#[cfg(any(
    target_arch = "x86",
    target_arch = "arm",
    target_arch = "mips",
    target_arch = "powerpc"
))]
use libc::SYS_fcntl64 as FCNTL;

/// Opens the slave of a pseudo-terminal. `None` unless `fd` is a master.
#[inline]
pub fn slave_of(fd: c_int) -> Option<Descriptor> {
    let flags = libc::O_RDWR | libc::O_NOCTTY | libc::O_CLOEXEC;
    let slave = command(fd, Command::OpenSlave, flags).ok()?;
    // SAFETY: the request has just opened it, for us alone.
    Some(unsafe { Descriptor::from_raw(slave) })
}

/// Makes the system call. A structure is the kernel's, with 64-bit offsets where the request
/// says so.
///
/// # Safety
///
/// `argument` suits the request.
#[inline]
pub unsafe fn fcntl(fd: c_int, request: c_int, argument: usize) -> Result<c_int> {
    // SAFETY: the caller vouches that the argument suits the request.
    unsafe { syscall(FCNTL as _, [fd as usize, request as usize, argument]) }
}

#[inline]
pub fn status_flags(fd: c_int) -> Result<c_int> {
    // SAFETY: `F_GETFL` takes no argument.
    unsafe { fcntl(fd, libc::F_GETFL, 0) }
}

#[inline]
pub fn set_status_flags(fd: c_int, flags: c_int) -> Result<c_int> {
    // SAFETY: `F_SETFL` takes a number, and no pointer.
    unsafe { fcntl(fd, libc::F_SETFL, flags as usize) }
}

/// The major and minor number of the device that `fd` is.
#[inline]
pub fn device_of(fd: c_int) -> Result<u64> {
    statx(fd, c"".as_ptr(), libc::AT_EMPTY_PATH).map(|status| status.special_device)
}

/// Whether it is a character device or a FIFO, the two kinds whose `open` may wait.
#[inline]
pub fn is_line_or_fifo(path: Pointer<c_char>) -> bool {
    statx(libc::AT_FDCWD, path.as_raw(), 0).is_ok_and(|status| {
        matches!(libc::mode_t::from(status.mode) & libc::S_IFMT, libc::S_IFCHR | libc::S_IFIFO)
    })
}
