//! OpenBSD's report of a child, from <sys/siginfo.h>.

use core::ffi::c_int;
use libc::siginfo_t;

layout! {
    siginfo_t == 136;
    ChildReport.si_status == 40;
}

/// The start of a `siginfo_t` that tells of a child.
#[repr(C)]
struct ChildReport {
    si_signo: c_int,
    si_code: c_int,
    si_errno: c_int,
    /// The rest is a union, which is aligned for a `clock_t`.
    alignment: [libc::clock_t; 0],
    si_pid: libc::pid_t,
    si_uid: libc::uid_t,
    si_utime: libc::clock_t,
    si_stime: libc::clock_t,
    si_status: c_int,
}

/// Reads `si_status`. The `libc` crate's own accessor reads past the end of the structure.
pub fn child_status(report: &siginfo_t) -> c_int {
    const { assert!(size_of::<ChildReport>() <= size_of::<siginfo_t>()) };
    // SAFETY: a `ChildReport` is no larger, and any bytes are a valid one.
    unsafe { core::ptr::from_ref(report).cast::<ChildReport>().read_unaligned() }.si_status
}
