//! What a parent can learn of its child with waitid(2), which here never reaps.

use super::files::restarting;
use crate::{Pid, Result};
use core::ffi::c_int;
use core::mem::MaybeUninit;
use core::ptr::null_mut;

/// The bit of a wait status that `WCOREDUMP` reads.
const WCOREFLAG: c_int = 0x80;

#[derive(Clone, Copy, PartialEq)]
pub enum Report {
    Running,
    /// With the signal that stopped it.
    Stopped(c_int),
    /// With its wait status.
    Ended(c_int),
}

/// The child's state now. It gives `ECHILD` if `id` is no child of ours.
pub fn peek(id: Pid) -> Result<Report> {
    waitid(id, libc::WSTOPPED | libc::WNOHANG)
}

/// Waits for the child to exit. macOS also returns for one that has stopped.
pub fn await_exit(id: Pid) -> Result<Report> {
    waitid(id, 0)
}

pub fn await_exit_or_stop(id: Pid) -> Result<Report> {
    waitid(id, libc::WSTOPPED)
}

/// Reaps the child, and says whether it has. `options` is 0 or `WNOHANG`.
pub fn reap(id: Pid, options: c_int) -> bool {
    // SAFETY: the one pointer, for a status, is null.
    restarting(|| unsafe { libc::waitpid(id as _, null_mut(), options) } as c_int) == Ok(id)
}

fn waitid(id: Pid, options: c_int) -> Result<Report> {
    let options = options | libc::WEXITED | libc::WNOWAIT;
    let mut report = MaybeUninit::<libc::siginfo_t>::zeroed();
    // SAFETY: the call writes one report. Zeroes are a valid one, and stay if there is no news.
    let report = unsafe {
        restarting(|| libc::waitid(libc::P_PID, id as _, report.as_mut_ptr(), options))?;
        report.assume_init_ref()
    };
    let value = child_status(report);
    Ok(match report.si_code {
        libc::CLD_EXITED => Report::Ended((value & 0xff) << 8),
        libc::CLD_KILLED => Report::Ended(value),
        libc::CLD_DUMPED => Report::Ended(value | WCOREFLAG),
        libc::CLD_STOPPED => Report::Stopped(value),
        _ => Report::Running,
    })
}

#[cfg(target_os = "openbsd")]
use super::openbsd_siginfo::child_status;

#[cfg(not(target_os = "openbsd"))]
fn child_status(report: &libc::siginfo_t) -> c_int {
    // SAFETY: the report is initialised throughout, and is about a child or is empty.
    unsafe { report.si_status() }
}
