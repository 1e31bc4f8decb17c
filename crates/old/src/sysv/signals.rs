//! Handlers that run once and interrupt calls, and the `sigpause` that takes a signal.

use core::ffi::{c_int, c_ulong};
use core::sync::atomic::{AtomicI32, Ordering::Relaxed};
use libc::{SIG_IGN, sighandler_t};
use pgrp::Error;
use pgrp::c_runtime::to_c;
use pgrp::linux_syscall::{SignalSet, sigprocmask, syscall};

mod state {
    /// The last child for which `SIGCLD` was sent again.
    #[unsafe(export_name = "pgrp_old_sysv_reported")]
    pub(super) static REPORTED: super::AtomicI32 = super::AtomicI32::new(0);
}

/// A handler waited for one child and installed itself again, and the kernel then called it for the
/// next. Each child is reported only once here, so one that does not wait cannot recurse for ever.
#[inline]
fn report_a_waiting_child() {
    // SAFETY: zeroes are a valid report, which the kernel fills.
    unsafe {
        let mut report: libc::siginfo_t = core::mem::zeroed();
        let options = (libc::WEXITED | libc::WNOHANG | libc::WNOWAIT) as usize;
        let _ = syscall(
            libc::SYS_waitid as _,
            [libc::P_ALL as usize, 0, &raw mut report as usize, options, 0],
        );
        if report.si_pid() != 0 && state::REPORTED.swap(report.si_pid(), Relaxed) != report.si_pid()
        {
            libc::kill(libc::getpid(), libc::SIGCHLD);
        }
    }
}

entries! {
    fn pgrp_old_sysv_signal(signal: c_int, handler: sighandler_t) -> sighandler_t {
        let stays = handler <= SIG_IGN || [libc::SIGILL, libc::SIGTRAP, libc::SIGPWR].contains(&signal);
        // SAFETY: zeroes are a valid action, and each pointer is to one.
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
            // SAFETY: the kernel reads one set.
            unsafe { syscall(libc::SYS_rt_sigsuspend as _, [&raw const set as usize, size_of::<SignalSet>()]) }
        }))
    }
}
