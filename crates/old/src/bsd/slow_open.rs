//! BSD did not restart `open` after a handler, so programs timed out the wait for a modem's carrier
//! with an alarm. Linux restarts it, and has no other call that waits for the same thing.
//!
//! So while such an `open` waits, each restarting handler is replaced by one of ours that does not
//! restart. Ours puts them all back and sends the signal again. The program's handler then finds
//! everything as it left it, and may leave by `longjmp`.

use crate::linux::descriptor::is_line_or_fifo;
use crate::linux::pointer::Pointer;
use crate::linux::process::{self, action_of, set_action};
use core::ffi::{c_char, c_int};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use libc::{SA_RESETHAND, SA_RESTART, SA_SIGINFO, SIG_IGN, sighandler_t};

/// BSD's signals end at 31.
const COUNT: usize = 32;

mod state {
    /// By signal, the last handler of the program's that ours has stood in for, or 0.
    #[unsafe(export_name = "pgrp_old_replaced_handlers")]
    pub(super) static REPLACED: [super::AtomicUsize; super::COUNT] =
        [const { super::AtomicUsize::new(0) }; super::COUNT];
}

#[inline]
fn our_handler() -> sighandler_t {
    pgrp_old_interrupt_open::pgrp_old_interrupt_open as *const () as sighandler_t
}

#[inline]
fn replace_handlers() {
    const RELEVANT: c_int = SA_RESTART as c_int | SA_SIGINFO as c_int | SA_RESETHAND as c_int;
    for (signal, replaced) in state::REPLACED.iter().enumerate() {
        let Ok(mut action) = action_of(signal as c_int) else { continue };
        if action.sa_sigaction > SIG_IGN
            && action.sa_flags as c_int & RELEVANT == SA_RESTART as c_int
        {
            replaced.store(action.sa_sigaction, Relaxed);
            (action.sa_sigaction, action.sa_flags) = (our_handler(), action.sa_flags & !SA_RESTART);
            // SAFETY: our handler takes any signal, and makes only async-signal-safe calls.
            let _ = unsafe { set_action(signal as c_int, &action) };
        }
    }
}

#[inline]
fn restore_handlers() {
    for (signal, replaced) in state::REPLACED.iter().enumerate() {
        let handler = replaced.load(Relaxed);
        let Some(Ok(mut action)) = (handler != 0).then(|| action_of(signal as c_int)) else {
            continue;
        };
        if action.sa_sigaction == our_handler() {
            (action.sa_sigaction, action.sa_flags) = (handler, action.sa_flags | SA_RESTART);
            // SAFETY: the program itself had installed this handler for this signal.
            let _ = unsafe { set_action(signal as c_int, &action) };
        }
    }
}

/// Calls the host's `open`, so that a handler ends any wait in it.
#[inline]
pub fn interruptibly(path: Pointer<c_char>, flags: c_int, open: impl FnOnce() -> c_int) -> c_int {
    let may_wait = flags & libc::O_NONBLOCK == 0 && is_line_or_fifo(path);
    if !may_wait {
        return open();
    }
    process::with_signals_blocked(replace_handlers);
    let fd = open();
    process::with_signals_blocked(restore_handlers);
    fd
}

entries! {
    /// The handler that stands in for the program's.
    fn pgrp_old_interrupt_open(signal: c_int) -> () {
        process::with_signals_blocked(restore_handlers);
        process::raise(signal);
    }
}
