//! `signal` and `sigpause`, which BSD and System V share with different meanings.
//!
//! `pgrp cc --old` defines a marker in each object that uses one system's job control. The linker
//! takes the archive's own definition, which is 0, only if no object has.

use super::bsd::signals as bsd;
use super::sysv::signals as sysv;
use core::ffi::c_int;
use libc::sighandler_t;

mod sysv_marker {
    #[unsafe(export_name = "pgrp_old_has_sysv")]
    pub static mut IS_SET: u8 = 0;
}

mod bsd_marker {
    #[unsafe(export_name = "pgrp_old_has_bsd")]
    pub static mut IS_SET: u8 = 0;
}

#[inline]
fn has_bsd() -> bool {
    // SAFETY: no one writes it.
    unsafe { (&raw const bsd_marker::IS_SET).read_volatile() != 0 }
}

#[inline]
fn is_system_v() -> bool {
    // SAFETY: as above.
    unsafe { (&raw const sysv_marker::IS_SET).read_volatile() != 0 && !has_bsd() }
}

/// A handler for ^Z stops its process with the same signal. BSD's programs unblock it first, and
/// any other program has no means to.
#[inline]
fn leave_unblocked(signal: c_int) {
    // SAFETY: zeroes are a valid action, and each pointer is to it or is null.
    unsafe {
        let mut action: libc::sigaction = core::mem::zeroed();
        libc::sigaction(signal, core::ptr::null(), &mut action);
        action.sa_flags = (action.sa_flags as c_int | libc::SA_NODEFER as c_int) as _;
        libc::sigaction(signal, &action, core::ptr::null_mut());
    }
}

entries! {
    fn pgrp_old_either_signal(signal: c_int, handler: sighandler_t) -> sighandler_t {
        let chosen = match is_system_v() {
            true => sysv::pgrp_old_sysv_signal::pgrp_old_sysv_signal,
            false => bsd::pgrp_old_signal::pgrp_old_signal,
        };
        // SAFETY: the arguments are our caller's.
        let old = unsafe { chosen(signal, handler) };
        if signal == libc::SIGTSTP && handler > libc::SIG_IGN && !has_bsd() {
            leave_unblocked(signal);
        }
        old
    }

    fn pgrp_old_either_sigpause(signal_or_mask: c_int) -> c_int {
        let chosen = match is_system_v() {
            true => sysv::pgrp_old_sysv_sigpause::pgrp_old_sysv_sigpause,
            false => bsd::pgrp_old_sigpause::pgrp_old_sigpause,
        };
        // SAFETY: takes only a number.
        unsafe { chosen(signal_or_mask) }
    }
}
