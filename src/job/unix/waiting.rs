//! What a parent can learn of its child with waitid(2), which here never reaps.

use super::files::restarting;
use super::{cancellable, os};
use crate::{Pid, Result};
use core::ffi::c_int;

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

const KEEP_THE_ZOMBIE: c_int = libc::WEXITED | libc::WNOWAIT;

/// The child's state now. It gives `ECHILD` if `id` is no child of ours.
pub fn peek(id: Pid) -> Result<Report> {
    let options = KEEP_THE_ZOMBIE | libc::WSTOPPED | libc::WNOHANG;
    restarting(|| os::waitid(libc::P_PID, id, options)).map(decode)
}

/// Waits for the child to exit, and is a cancellation point. macOS also returns for one that has stopped.
pub fn await_exit(id: Pid) -> Result<Report> {
    restarting(|| cancellable::waitid(libc::P_PID, id, KEEP_THE_ZOMBIE)).map(decode)
}

/// It is a cancellation point.
pub fn await_exit_or_stop(id: Pid) -> Result<Report> {
    let options = KEEP_THE_ZOMBIE | libc::WSTOPPED;
    restarting(|| cancellable::waitid(libc::P_PID, id, options)).map(decode)
}

/// Reaps the child, and says whether it has. `options` are those of waitpid(2).
pub fn reap(id: Pid, options: c_int) -> bool {
    restarting(|| os::reap(id, options)) == Ok(true)
}

fn decode(report: libc::siginfo_t) -> Report {
    let value = child_status(&report);
    match report.si_code {
        libc::CLD_EXITED => Report::Ended((value & 0xff) << 8),
        libc::CLD_KILLED => Report::Ended(value),
        libc::CLD_DUMPED => Report::Ended(value | WCOREFLAG),
        libc::CLD_STOPPED => Report::Stopped(value),
        _ => Report::Running,
    }
}

#[cfg(target_os = "openbsd")]
use super::openbsd_siginfo::child_status;

#[cfg(not(target_os = "openbsd"))]
fn child_status(report: &libc::siginfo_t) -> c_int {
    // SAFETY: the report is initialised throughout, and is about a child or is empty.
    unsafe { report.si_status() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(code: c_int) -> Report {
        // SAFETY: zeroes are a valid report.
        let mut report: libc::siginfo_t = unsafe { core::mem::zeroed() };
        report.si_code = code;
        decode(report)
    }

    #[test]
    fn only_a_dump_has_the_flag_for_one() {
        let has_the_flag = |code| matches!(decoded(code), Report::Ended(it) if libc::WCOREDUMP(it));
        let codes = [libc::CLD_DUMPED, libc::CLD_KILLED, libc::CLD_EXITED];
        assert_eq!(codes.map(has_the_flag), [true, false, false]);
    }
}
