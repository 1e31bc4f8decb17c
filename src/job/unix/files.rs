//! What a job does with descriptors. Each one that it keeps is close-on-exec, and is above 2, so
//! that it never stands in for a standard descriptor which the caller has closed.

use super::clock::Instant;
use super::os;
use crate::c_runtime::checked;
use crate::plumbing::Descriptor;
use crate::{Error, Result};
use core::ffi::c_int;

/// Makes a call again for as long as a signal's handler interrupts it.
pub fn restarting<T>(mut call: impl FnMut() -> Result<T>) -> Result<T> {
    loop {
        match call() {
            Err(Error::EINTR) => {}
            result => return result,
        }
    }
}

pub fn above_stdio(descriptor: Descriptor) -> Result<Descriptor> {
    match descriptor.raw() {
        fd @ ..=libc::STDERR_FILENO => {
            // SAFETY: no one else has the copy.
            os::copy_above_stdio(fd).map(|copy| unsafe { Descriptor::from_raw(copy) })
        }
        _ => Ok(descriptor),
    }
}

/// Makes a pipe, and returns its ends to read and to write.
pub fn pipe() -> Result<(Descriptor, Descriptor)> {
    let [reader, writer] = os::pipe()?;
    Ok((above_stdio(reader)?, above_stdio(writer)?))
}

/// Reads into `buffer`, and returns how many bytes came.
pub fn read(descriptor: &Descriptor, buffer: &mut [u8]) -> Result<usize> {
    restarting(|| os::read(descriptor.raw(), buffer)).map(|count| count as usize)
}

/// Waits for `fd` to be readable, and says whether it is. It may return early.
pub fn await_readable(fd: c_int, deadline: Instant) -> Result<bool> {
    let events = restarting(|| os::poll(fd, deadline.as_poll_timeout()))?;
    if events & libc::POLLNVAL == 0 { Ok(events != 0) } else { Err(Error::EBADF) }
}

/// Whether `fd` is in the lower half of those that the caller may have. A new descriptor is the
/// lowest that is free, so one in the upper half shows that they are running short.
pub fn is_plentiful(fd: c_int) -> bool {
    // SAFETY: the call takes only a number.
    let limit =
        checked(|| unsafe { libc::sysconf(libc::_SC_OPEN_MAX) }.min(c_int::MAX as _) as c_int);
    limit.is_ok_and(|limit| fd < limit / 2)
}
