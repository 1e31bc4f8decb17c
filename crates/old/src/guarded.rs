//! What the layer remembers between calls. A forked child inherits it.

use super::process;
use pgrp::plumbing::Lock;

pub struct Guarded<T>(Lock<T>);

impl<T> Guarded<T> {
    pub const fn new(value: T) -> Self {
        Self(Lock::new(value))
    }

    /// Gives `action` the value. It must not block, because no signal's handler and no other thread
    /// gets in until it returns.
    #[inline]
    pub fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        process::with_signals_blocked(|| self.0.with(action))
    }
}
