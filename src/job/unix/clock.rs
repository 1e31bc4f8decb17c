//! The monotonic clock.

use crate::c_runtime::checked;
use core::ffi::c_int;
use core::mem::MaybeUninit;
use core::time::Duration;

/// A moment, in microseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instant(u64);

impl Instant {
    pub const NEVER: Self = Self(u64::MAX);

    pub fn now() -> Self {
        let mut time = MaybeUninit::<libc::timespec>::zeroed();
        // SAFETY: zeroes are a valid time, which the call then overwrites.
        let time = unsafe {
            let _ = checked(|| libc::clock_gettime(libc::CLOCK_MONOTONIC, time.as_mut_ptr()));
            time.assume_init()
        };
        Self(time.tv_sec as u64 * 1_000_000 + time.tv_nsec as u64 / 1000)
    }

    /// The moment that is `time` later, or `NEVER` if that is too far off.
    pub fn plus(self, time: Duration) -> Self {
        let whole = time.as_secs().saturating_mul(1_000_000);
        let fraction = u64::from(time.subsec_nanos().div_ceil(1000));
        Self(self.0.saturating_add(whole).saturating_add(fraction))
    }

    pub fn has_passed(self) -> bool {
        Self::now() >= self
    }

    /// The time until then as `poll` takes it: milliseconds, rounded up.
    pub fn as_poll_timeout(self) -> c_int {
        let left = self.0.saturating_sub(Self::now().0).div_ceil(1000);
        c_int::try_from(left).unwrap_or(c_int::MAX)
    }
}

/// Sleeps for a millisecond, where there is no event to wait for.
pub fn pause() {
    let _ = crate::backend::sleep(1);
}

#[cfg(test)]
mod tests {
    extern crate std;
    use super::*;

    #[test]
    fn it_keeps_pace_with_the_standard_clock() {
        let outer = std::time::Instant::now();
        let start = Instant::now();
        std::thread::sleep(Duration::from_millis(3));
        let end = Instant::now();
        assert!(start.plus(Duration::from_millis(2)) <= end);
        assert!(end <= start.plus(outer.elapsed() + Duration::from_micros(1)));
    }

    #[test]
    fn a_timeout_is_the_time_that_is_left() {
        let left = Instant::now().plus(Duration::from_secs(1000)).as_poll_timeout();
        assert!((1..=1_000_000).contains(&left));
        assert_eq!(
            [Instant::default(), Instant::NEVER].map(Instant::as_poll_timeout),
            [0, c_int::MAX]
        );
    }
}
