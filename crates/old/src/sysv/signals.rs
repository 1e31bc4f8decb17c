//! Handlers that run once and interrupt calls, and the `sigpause` that takes a signal.

use crate::linux::process;
use core::ffi::{c_int, c_ulong};
use core::sync::atomic::{AtomicI32, Ordering::Relaxed};
use libc::{SIG_IGN, sighandler_t};
use pgrp::Error;
use pgrp::c_runtime::to_c;
use pgrp::linux_syscall::{SignalSet, kill, sigprocmask, sigsuspend};

mod state {
    /// The last child for which `SIGCLD` was sent again.
    #[unsafe(export_name = "pgrp_old_sysv_reported")]
    pub(super) static REPORTED: super::AtomicI32 = super::AtomicI32::new(0);
}

/// Sends `SIGCLD` if a child has exited. A handler waited for one child and installed itself again,
/// and the kernel then called it for the next. Each child is reported only once here, so a handler
/// that does not wait cannot recurse for ever.
#[inline]
fn report_a_waiting_child() {
    let child = process::wait(libc::P_ALL, 0, libc::WNOHANG | libc::WNOWAIT);
    if child.is_some_and(|child| state::REPORTED.swap(child.id, Relaxed) != child.id) {
        let _ = kill(process::id(), libc::SIGCHLD);
    }
}

entries! {
    fn pgrp_old_sysv_signal(signal: c_int, handler: sighandler_t) -> sighandler_t {
        let stays = handler <= SIG_IGN || [libc::SIGILL, libc::SIGTRAP, libc::SIGPWR].contains(&signal);
        // SAFETY: zeroes are a valid action, and the program has given this handler for this signal.
        let old = unsafe {
            let (mut new, mut old): (libc::sigaction, libc::sigaction) = core::mem::zeroed();
            new.sa_sigaction = handler;
            new.sa_flags = (libc::SA_NODEFER as c_int | if stays { 0 } else { libc::SA_RESETHAND as c_int }) as _;
            if libc::sigaction(signal, &new, &mut old) != 0 {
                return libc::SIG_ERR;
            }
            old.sa_sigaction
        };
        if signal == libc::SIGCHLD && handler > SIG_IGN {
            report_a_waiting_child();
        }
        old
    }

    fn pgrp_old_sysv_sigpause(signal: c_int) -> c_int {
        to_c(sigprocmask(libc::SIG_BLOCK, SignalSet::default()).and_then(|mut set| {
            let bit = (signal as u32).wrapping_sub(1);
            *set.get_mut((bit / c_ulong::BITS) as usize).ok_or(Error::EINVAL)? &= !(1 << (bit % c_ulong::BITS));
            sigsuspend(set)
        }))
    }
}
