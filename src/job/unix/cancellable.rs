//! The C library's ways to sleep, in which a thread can be cancelled. `wait` sleeps in these, with
//! nothing locked and nothing allocated.

use crate::c_runtime::checked;
use crate::{Pid, Result};
use core::ffi::c_int;
use core::mem::MaybeUninit;

/// Gives what has happened to a descriptor that is to be read.
pub fn poll(fd: c_int, milliseconds: c_int) -> Result<i16> {
    let mut watch = libc::pollfd { fd, events: libc::POLLIN, revents: 0 };
    // SAFETY: the call reads and updates one `pollfd`.
    checked(|| unsafe { libc::poll(&mut watch, 1, milliseconds) })?;
    Ok(watch.revents)
}

/// Sleeps for a millisecond, where there is no event to wait for.
pub fn pause() {
    // SAFETY: there are no descriptors to read. A failure only cuts the sleep short.
    let _ = checked(|| unsafe { libc::poll(core::ptr::null_mut(), 0, 1) });
}

/// The report is all zeroes if there is no news.
pub fn waitid(kind: libc::idtype_t, id: Pid, options: c_int) -> Result<libc::siginfo_t> {
    let mut report = MaybeUninit::<libc::siginfo_t>::zeroed();
    // SAFETY: zeroes are a valid report, and the call writes at most one.
    unsafe {
        checked(|| libc::waitid(kind, id as _, report.as_mut_ptr(), options))?;
        Ok(report.assume_init())
    }
}
