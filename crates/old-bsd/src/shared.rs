//! What the layer remembers between calls. A forked child inherits it.

use super::memory::Memory;
use core::sync::atomic::AtomicI32;
use pgrp::linux_syscall::{exclusively, sigprocmask};

/// Zeroes are a valid value, and mean that nothing is known.
pub struct State {
    pub terminals: [Memory; 8],
    pub next_terminal: usize,
    /// For each old pseudo-terminal name, the claim on the real one that serves it.
    pub claims: [u64; super::names::COUNT],
    pub claims_made: u64,
}

#[unsafe(export_name = "pgrp_old_state")]
// SAFETY: it holds only integers.
static mut STATE: (AtomicI32, State) = unsafe { core::mem::zeroed() };

/// `action` must not block: no signal's handler and no other thread gets in until it returns.
#[inline]
pub fn with<T>(action: impl FnOnce(&mut State) -> T) -> T {
    let mask = sigprocmask(libc::SIG_SETMASK, [!0; _]);
    let state = &raw mut STATE;
    // SAFETY: the lock is atomic, and guards the rest.
    let result = unsafe { exclusively(&(*state).0, || action(&mut (*state).1)) };
    let _ = mask.and_then(|mask| sigprocmask(libc::SIG_SETMASK, mask));
    result
}
