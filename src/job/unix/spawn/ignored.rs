//! The signals that a job is to go on ignoring.

use crate::c_runtime::checked;
use core::ffi::c_int;
use core::mem::MaybeUninit;

/// No kernel has more signals than this.
const MOST_SIGNALS: c_int = 256;
/// No signal has a number that its system's `sigset_t` has no bit for.
const BITS_IN_A_SET: c_int = 8 * size_of::<libc::sigset_t>() as c_int;
pub const LAST_SIGNAL: c_int =
    if BITS_IN_A_SET < MOST_SIGNALS { BITS_IN_A_SET } else { MOST_SIGNALS };

/// A set of signals that can be read with no call of the C library's.
#[derive(Clone, Copy, Default)]
pub struct Ignored([u64; MOST_SIGNALS as usize / 64]);

impl Ignored {
    pub fn by_the_caller() -> Self {
        let mut ignored = Self::default();
        for signal in (1..LAST_SIGNAL + 1).filter(|&signal| is_ignored(signal)) {
            let (word, bit) = place_of(signal);
            if let Some(word) = ignored.0.get_mut(word) {
                *word |= bit;
            }
        }
        ignored
    }

    pub fn contains(&self, signal: c_int) -> bool {
        let (word, bit) = place_of(signal);
        self.0.get(word).is_some_and(|word| word & bit != 0)
    }
}

fn place_of(signal: c_int) -> (usize, u64) {
    let index = (signal - 1) as usize;
    (index / 64, 1 << (index % 64))
}

fn is_ignored(signal: c_int) -> bool {
    let mut action = MaybeUninit::<libc::sigaction>::zeroed();
    // SAFETY: zeroes are a valid action, and the call only writes that one.
    unsafe {
        checked(|| libc::sigaction(signal, core::ptr::null(), action.as_mut_ptr())).is_ok()
            && action.assume_init_ref().sa_sigaction == libc::SIG_IGN
    }
}
