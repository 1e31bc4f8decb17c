//! What the layer remembers between calls. A forked child inherits it.

use core::cell::UnsafeCell;
use core::sync::atomic::AtomicI32;
use pgrp::linux_syscall::{exclusively, sigprocmask};

pub struct Guarded<T>(AtomicI32, UnsafeCell<T>);

// SAFETY: the lock guards the value.
unsafe impl<T> Sync for Guarded<T> {}

impl<T> Guarded<T> {
    pub const fn new(value: T) -> Self {
        Self(AtomicI32::new(0), UnsafeCell::new(value))
    }

    /// `action` must not block: no signal's handler and no other thread gets in until it returns.
    #[inline]
    pub fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        let mask = sigprocmask(libc::SIG_SETMASK, pgrp::linux_syscall::ALL_SIGNALS);
        // SAFETY: we hold the lock.
        let result = exclusively(&self.0, || action(unsafe { &mut *self.1.get() }));
        let _ = mask.and_then(|mask| sigprocmask(libc::SIG_SETMASK, mask));
        result
    }
}
