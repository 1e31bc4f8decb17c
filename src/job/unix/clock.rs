//! Time, in milliseconds. `None` is for ever.

use crate::c_runtime::checked;
use core::mem::MaybeUninit;

#[cold]
#[inline]
fn now_in_microseconds() -> u64 {
    let mut time = MaybeUninit::<libc::timespec>::zeroed();
    // SAFETY: zeroes are a valid time, which the call then fills.
    let time = unsafe {
        let _ = checked(|| libc::clock_gettime(libc::CLOCK_MONOTONIC, time.as_mut_ptr()));
        time.assume_init()
    };
    (time.tv_sec as u64).wrapping_mul(1_000_000).wrapping_add(time.tv_nsec as u64 / 1000)
}

#[derive(Clone, Copy)]
pub struct Deadline(Option<u64>);

impl Deadline {
    #[cold]
    #[inline]
    pub fn after(time: Option<u64>) -> Self {
        Self(time.map(|time| now_in_microseconds().saturating_add(time.saturating_mul(1000))))
    }

    #[cold]
    #[inline]
    pub fn left(self) -> Option<u64> {
        self.0.map(|end| end.saturating_sub(now_in_microseconds()).div_ceil(1000))
    }
}

/// Where there is no event to wait for: sleeps for a millisecond, or for `most` if that is less.
#[cold]
#[inline]
pub fn pause(most: Option<u64>) {
    let _ = crate::backend::sleep(i32::from(most != Some(0)));
}
