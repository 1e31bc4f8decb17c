use crate::linux_syscall::{self, syscall};
use crate::plumbing::Descriptor;
use crate::{Pid, Result};
use core::ffi::c_int;

pub use linux_syscall::waitid;

pub fn copy_above_stdio(fd: c_int) -> Result<c_int> {
    linux_syscall::fcntl(fd, libc::F_DUPFD_CLOEXEC, libc::STDERR_FILENO + 1)
}

pub fn pipe() -> Result<[Descriptor; 2]> {
    let mut ends: [c_int; 2] = [-1; 2];
    // SAFETY: the kernel fills the array with two new descriptors.
    unsafe {
        syscall(libc::SYS_pipe2 as _, [&raw mut ends as usize, libc::O_CLOEXEC as usize])?;
        Ok(ends.map(|fd| Descriptor::from_raw(fd)))
    }
}

pub fn read(fd: c_int, buffer: &mut [u8]) -> Result<c_int> {
    let arguments = [fd as usize, buffer.as_mut_ptr() as usize, buffer.len()];
    // SAFETY: the kernel writes at most that many bytes.
    unsafe { syscall(libc::SYS_read as _, arguments) }
}

/// Gives what has happened to a descriptor that is to be read.
pub fn poll(fd: c_int, milliseconds: c_int) -> Result<i16> {
    linux_syscall::poll_events(fd, libc::POLLIN, milliseconds)
}

/// Says whether it has reaped the child.
pub fn reap(id: Pid, options: c_int) -> Result<bool> {
    waitid(libc::P_PID, id, libc::WEXITED | options).map(|report| report.si_signo != 0)
}
