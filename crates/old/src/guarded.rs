//! What the layer remembers between calls. A forked child inherits it.

use super::process;
use core::cell::UnsafeCell;
use core::sync::atomic::AtomicI32;
use pgrp::linux_syscall::exclusively;

pub struct Guarded<T>(AtomicI32, UnsafeCell<T>);

// SAFETY: the lock lets one thread at a time have the value, which may move between threads.
unsafe impl<T: Send> Sync for Guarded<T> {}

impl<T> Guarded<T> {
    pub const fn new(value: T) -> Self {
        Self(AtomicI32::new(0), UnsafeCell::new(value))
    }

    /// Gives `action` the value. It must not block, because no signal's handler and no other thread
    /// gets in until it returns.
    #[inline]
    pub fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        process::with_signals_blocked(|| {
            // SAFETY: the lock keeps out other threads and a nested call, so the reference is unique.
            exclusively(&self.0, || action(unsafe { &mut *self.1.get() }))
        })
    }
}
