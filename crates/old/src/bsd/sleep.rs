//! BSD's `sleep` and `usleep` waited for an alarm of their own, so they went on after the handler of
//! any other signal. Linux's return after each.

use crate::linux::process;
use core::ffi::{c_int, c_uint};
use core::ptr::null_mut;
use pgrp::c_runtime::checked;
use pgrp::linux_syscall::{SignalSet, sigprocmask};

const MICROSECONDS: u32 = 1_000_000;

/// Seconds, and then nanoseconds. A machine with 32-bit words has no instruction to divide 64 bits.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Time(i64, i32);

impl Time {
    const ZERO: Self = Self(0, 0);
    const SECOND: i32 = 1_000_000_000;

    #[inline]
    #[allow(clippy::unnecessary_cast, reason = "the type of the seconds varies with the target")]
    fn now() -> Self {
        // SAFETY: zeroes are a valid time, and the call writes only that one.
        let time = unsafe {
            let mut time: libc::timespec = core::mem::zeroed();
            libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut time);
            time
        };
        Self(time.tv_sec as i64, time.tv_nsec as i32)
    }

    #[inline]
    fn minus(self, other: Self) -> Self {
        let borrows = self.1 < other.1;
        Self(
            self.0 - other.0 - i64::from(borrows),
            self.1 - other.1 + Self::SECOND * i32::from(borrows),
        )
    }
}

/// Waits that long, or until any handler has run. Returns true if `SIGALRM` has come, which it then
/// takes. One that the program blocks is left alone.
#[inline]
fn takes_an_alarm_within(time: Time) -> bool {
    let blocked = sigprocmask(libc::SIG_BLOCK, SignalSet::default()).map_or(0, |set| set[0]);
    let awaited = !blocked & 1 << (libc::SIGALRM - 1);
    // SAFETY: zeroes are a valid set and a valid time.
    let (mut set, mut limit): (libc::sigset_t, libc::timespec) = unsafe { core::mem::zeroed() };
    *super::signals::first_word(&mut set) = awaited;
    (limit.tv_sec, limit.tv_nsec) = (time.0.min(i32::MAX.into()) as _, time.1 as _);
    // SAFETY: the call reads that set and that time, and is given nowhere to write.
    checked(|| unsafe { libc::sigtimedwait(&set, null_mut(), &limit) }).is_ok()
}

/// Sleeps, and returns the time that is left if an alarm ends the sleep.
#[inline]
fn sleep(time: Time) -> Time {
    let start = Time::now();
    loop {
        let left = time.minus(Time::now().minus(start));
        if left <= Time::ZERO {
            return Time::ZERO;
        }
        if takes_an_alarm_within(left) {
            let left = time.minus(Time::now().minus(start));
            process::raise(libc::SIGALRM);
            return left;
        }
    }
}

entries! {
    fn pgrp_old_sleep(seconds: c_uint) -> c_uint {
        sleep(Time(seconds.into(), 0)).0.max(0) as c_uint
    }

    fn pgrp_old_usleep(time: c_uint) -> c_int {
        sleep(Time((time / MICROSECONDS).into(), (time % MICROSECONDS * 1000) as i32));
        0
    }
}
