//! What a job does with descriptors. Each one that it keeps is close-on-exec, and is above 2, so
//! that it never stands in for a standard descriptor which the caller has closed.

use super::clock::Instant;
use crate::c_runtime::checked;
use crate::plumbing::Descriptor;
use crate::{Error, Result};
use core::ffi::c_int;

/// Makes a C call again for as long as a signal's handler interrupts it.
pub fn restarting(mut call: impl FnMut() -> c_int) -> Result<c_int> {
    loop {
        match checked(&mut call) {
            Err(Error::EINTR) => {}
            result => return result,
        }
    }
}

pub fn duplicate(fd: c_int) -> Result<Descriptor> {
    // SAFETY: the call takes only numbers, and no one else has the descriptor that it makes.
    unsafe {
        let copy = checked(|| libc::fcntl(fd, libc::F_DUPFD_CLOEXEC, libc::STDERR_FILENO + 1))?;
        Ok(Descriptor::from_raw(copy))
    }
}

pub fn above_stdio(descriptor: Descriptor) -> Result<Descriptor> {
    match descriptor.raw() {
        fd @ ..=libc::STDERR_FILENO => duplicate(fd),
        _ => Ok(descriptor),
    }
}

/// Makes a pipe, and returns its ends to read and to write.
pub fn pipe() -> Result<(Descriptor, Descriptor)> {
    let mut ends = [-1; 2];
    // SAFETY: the call fills the array with two new descriptors.
    let [reader, writer] = unsafe {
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
    Ok((above_stdio(reader)?, above_stdio(writer)?))
}

#[cfg(any(not(pipe2), processes = "bsd"))]
pub fn close_on_exec(fd: c_int) -> Result<()> {
    // SAFETY: the call takes only numbers.
    checked(|| unsafe { libc::fcntl(fd, libc::F_SETFD, libc::FD_CLOEXEC) }).map(drop)
}

/// Reads into `buffer`, and returns how many bytes came.
pub fn read(descriptor: &Descriptor, buffer: &mut [u8]) -> Result<usize> {
    let (start, size) = (buffer.as_mut_ptr().cast(), buffer.len());
    // SAFETY: the call writes at most `size` bytes.
    restarting(|| unsafe { libc::read(descriptor.raw(), start, size) } as c_int)
        .map(|count| count as usize)
}

/// Waits for `fd` to be readable, and says whether it is. It may return early.
pub fn await_readable(fd: c_int, deadline: Instant) -> Result<bool> {
    let mut watch = libc::pollfd { fd, events: libc::POLLIN, revents: 0 };
    // SAFETY: the call reads and updates one `pollfd`.
    restarting(|| unsafe { libc::poll(&mut watch, 1, deadline.as_poll_timeout()) })?;
    match watch.revents & libc::POLLNVAL {
        0 => Ok(watch.revents != 0),
        _ => Err(Error::EBADF),
    }
}
