use super::super::cancellable;
use crate::c_runtime::checked;
use crate::plumbing::Descriptor;
use crate::{Pid, Result};
use core::ffi::c_int;
use core::ptr::null_mut;

pub use cancellable::{poll, waitid};

pub fn copy_above_stdio(fd: c_int) -> Result<c_int> {
    // SAFETY: the call takes only numbers.
    checked(|| unsafe { libc::fcntl(fd, libc::F_DUPFD_CLOEXEC, libc::STDERR_FILENO + 1) })
}

pub fn pipe() -> Result<[Descriptor; 2]> {
    let mut ends = [-1; 2];
    // SAFETY: the call fills the array with two new descriptors.
    let descriptors = unsafe {
        #[cfg(pipe2)]
        checked(|| libc::pipe2(ends.as_mut_ptr(), libc::O_CLOEXEC))?;
        #[cfg(not(pipe2))]
        checked(|| libc::pipe(ends.as_mut_ptr()))?;
        ends.map(|fd| Descriptor::from_raw(fd))
    };
    #[cfg(not(pipe2))]
    for fd in ends {
        close_on_exec(fd)?;
    }
    Ok(descriptors)
}

#[cfg(any(not(pipe2), processes = "bsd"))]
pub fn close_on_exec(fd: c_int) -> Result<()> {
    // SAFETY: the call takes only numbers.
    checked(|| unsafe { libc::fcntl(fd, libc::F_SETFD, libc::FD_CLOEXEC) }).map(drop)
}

pub fn read(fd: c_int, buffer: &mut [u8]) -> Result<c_int> {
    // SAFETY: the call writes at most that many bytes.
    checked(|| unsafe { libc::read(fd, buffer.as_mut_ptr().cast(), buffer.len()) } as c_int)
}

/// Says whether it has reaped the child.
pub fn reap(id: Pid, options: c_int) -> Result<bool> {
    // SAFETY: the one pointer, for a status, is null.
    checked(|| unsafe { libc::waitpid(id as _, null_mut(), options) } as c_int).map(|it| it == id)
}
