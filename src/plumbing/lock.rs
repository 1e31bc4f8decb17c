//! A lock that needs no thread library.

use core::cell::UnsafeCell;
use core::sync::atomic::{AtomicI32, Ordering};

const FREE: i32 = 0;

/// A value that one thread at a time may use. A waiting thread tries again each millisecond.
///
/// The lock holds the ID of the process that took it, so it is free in a forked child.
pub struct Lock<T> {
    holder: AtomicI32,
    value: UnsafeCell<T>,
}

// SAFETY: `with` is the only way to the value, and admits one thread at a time.
unsafe impl<T: Send> Sync for Lock<T> {}

impl<T> Lock<T> {
    pub const fn new(value: T) -> Self {
        Self { holder: AtomicI32::new(FREE), value: UnsafeCell::new(value) }
    }

    /// Runs `action` with the lock held. It deadlocks if the same thread already holds it.
    #[inline]
    pub fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        acquire(&self.holder);
        // SAFETY: no other thread of this process gets past that until the store below.
        let result = action(unsafe { &mut *self.value.get() });
        self.holder.store(FREE, Ordering::Release);
        result
    }
}

#[inline]
fn acquire(holder: &AtomicI32) {
    let own = os::process_id();
    while holder.swap(own, Ordering::Acquire) == own {
        os::sleep_a_millisecond();
    }
}

#[cfg(any(target_os = "linux", target_os = "android"))]
mod os {
    pub use crate::linux_syscall::getpid as process_id;
    use crate::linux_syscall::poll;

    #[inline]
    pub fn sleep_a_millisecond() {
        let _ = poll(-1, 0, 1);
    }
}

#[cfg(not(any(target_os = "linux", target_os = "android")))]
mod os {
    pub fn process_id() -> i32 {
        crate::backend::getpid().unwrap_or(-1)
    }

    pub fn sleep_a_millisecond() {
        let _ = crate::backend::sleep(1);
    }
}
