//! Descriptors, by system call.

use super::termios::command;
use core::ffi::{CStr, c_int};
use pgrp::Result;
use pgrp::linux_syscall::syscall;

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

/// Closed when dropped.
pub struct Descriptor(pub c_int);

impl Descriptor {
    const FLAGS: c_int = libc::O_RDWR | libc::O_NOCTTY | libc::O_CLOEXEC;

    #[inline]
    pub fn open(path: &CStr, flags: c_int) -> Result<Self> {
        let arguments =
            [libc::AT_FDCWD as usize, path.as_ptr() as usize, (Self::FLAGS | flags) as usize];
        // SAFETY: the path is a C string.
        unsafe { syscall(libc::SYS_openat as _, arguments) }.map(Self)
    }

    /// `None` unless `fd` is a master.
    #[inline]
    pub fn slave_of(fd: c_int) -> Option<Self> {
        command(fd, libc::TIOCGPTPEER as u32, Self::FLAGS).ok().map(Self)
    }
}

impl Drop for Descriptor {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the descriptor is ours.
        let _ = unsafe { syscall(libc::SYS_close as _, [self.0 as usize]) };
    }
}

/// A structure is the kernel's, with 64-bit offsets where the request says so.
///
/// # Safety
///
/// `argument` suits the request.
#[inline]
pub unsafe fn fcntl(fd: c_int, request: c_int, argument: usize) -> Result<c_int> {
    // SAFETY: the caller vouches for it.
    unsafe { syscall(FCNTL as _, [fd as usize, request as usize, argument]) }
}

#[inline]
pub fn status_flags(fd: c_int) -> Result<c_int> {
    // SAFETY: takes no argument.
    unsafe { fcntl(fd, libc::F_GETFL, 0) }
}

#[inline]
pub fn set_status_flags(fd: c_int, flags: c_int) -> Result<c_int> {
    // SAFETY: takes a number.
    unsafe { fcntl(fd, libc::F_SETFL, flags as usize) }
}
