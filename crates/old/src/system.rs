//! `signal`, `sigpause` and `sleep`, which BSD and System V share with different meanings.
//!
//! `pgrp cc --old` defines a marker in each object that uses one system's job control. The linker
//! takes the archive's own definition, which is 0, only if no object has.

use super::bsd::{signals as bsd, sleep};
use super::process::{action_of, set_action};
use super::sysv::signals as sysv;
use core::ffi::{c_int, c_uint};
use libc::sighandler_t;

/// Defines the archive's marker, in a member of its own, and a function that reads the program's.
macro_rules! markers {
    ($($name:ident = $symbol:literal;)*) => {$(
        mod $name {
            #[unsafe(export_name = $symbol)]
            pub static mut IS_SET: u8 = 0;
        }

        #[inline]
        fn $name() -> bool {
            // SAFETY: the linker fixes its value, and nothing writes it.
            unsafe { (&raw const $name::IS_SET).read_volatile() != 0 }
        }
    )*};
}

markers! {
    has_sysv = "pgrp_old_has_sysv";
    has_bsd = "pgrp_old_has_bsd";
    has_bsd_waits = "pgrp_old_has_bsd_waits";
}

#[inline]
fn is_system_v() -> bool {
    has_sysv() && !has_bsd()
}

/// Whether the program was written for a `sleep` that outlasts a handler.
#[inline]
fn sleeps_as_bsd() -> bool {
    has_bsd() || (has_bsd_waits() && !has_sysv())
}

/// Has a signal stay unblocked while its handler runs. A handler for ^Z stops its process with the
/// same signal. BSD's programs unblock it first, and any other program has no means to.
#[inline]
fn leave_unblocked(signal: c_int) {
    if let Ok(mut action) = action_of(signal) {
        action.sa_flags = (action.sa_flags as c_int | libc::SA_NODEFER as c_int) as _;
        // SAFETY: the handler is the one that is already installed.
        let _ = unsafe { set_action(signal, &action) };
    }
}

entries! {
    fn pgrp_old_either_signal(signal: c_int, handler: sighandler_t) -> sighandler_t {
        let chosen = match is_system_v() {
            true => sysv::pgrp_old_sysv_signal::pgrp_old_sysv_signal,
            false => bsd::pgrp_old_signal::pgrp_old_signal,
        };
        // SAFETY: the program has given this handler for this signal.
        let old = unsafe { chosen(signal, handler) };
        if signal == libc::SIGTSTP && handler > libc::SIG_IGN && !has_bsd() {
            leave_unblocked(signal);
        }
        old
    }

    /// Serves a call of `signal` that names `SIGCLD`. Ignoring that leaves no zombies, in any program.
    fn pgrp_old_sysv_signal_for_sigcld(signal: c_int, handler: sighandler_t) -> sighandler_t {
        // SAFETY: the program has given this handler for this signal.
        let old = unsafe { pgrp_old_either_signal::pgrp_old_either_signal(signal, handler) };
        if handler == libc::SIG_IGN {
            // SAFETY: `SIG_IGN` calls no function.
            unsafe { sysv::pgrp_old_sysv_signal::pgrp_old_sysv_signal(signal, handler) };
        }
        old
    }

    fn pgrp_old_either_sigpause(signal_or_mask: c_int) -> c_int {
        let chosen = match is_system_v() {
            true => sysv::pgrp_old_sysv_sigpause::pgrp_old_sysv_sigpause,
            false => bsd::pgrp_old_sigpause::pgrp_old_sigpause,
        };
        // SAFETY: each takes only a number.
        unsafe { chosen(signal_or_mask) }
    }

    fn pgrp_old_either_sleep(seconds: c_uint) -> c_uint {
        let chosen = if sleeps_as_bsd() { sleep::pgrp_old_sleep::pgrp_old_sleep } else { libc::sleep };
        // SAFETY: each takes only a number.
        unsafe { chosen(seconds) }
    }

    fn pgrp_old_either_usleep(time: c_uint) -> c_int {
        let chosen = if sleeps_as_bsd() { sleep::pgrp_old_usleep::pgrp_old_usleep } else { libc::usleep };
        // SAFETY: each takes only a number.
        unsafe { chosen(time) }
    }
}
