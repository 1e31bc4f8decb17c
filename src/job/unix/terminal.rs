//! The terminal of a foreground job, which is lent to it and taken back with its modes.

use super::descriptor::Descriptor;
use crate::backend::{self, Signals};
use crate::c_runtime::checked;
use crate::job::Placement;
use crate::{Pid, getpgid, getpgrp, getsid, tcgetpgrp, tcsetpgrp};
use core::cell::UnsafeCell;
use core::ffi::c_int;
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicBool, Ordering};

/// A `termios`, with room to spare: its size is the C library's business.
type Modes = [u64; 16];

struct Loan {
    is_lent: bool,
    /// The caller's while it is lent, and otherwise the job's, if it has had any.
    others: Option<Modes>,
}

pub struct Terminal {
    descriptor: Descriptor,
    is_locked: AtomicBool,
    loan: UnsafeCell<Loan>,
}

// SAFETY: the lock guards the loan.
unsafe impl Sync for Terminal {}

impl Terminal {
    /// `None` unless the job is to be in the foreground and there is a terminal. If the caller has
    /// it, then it counts as lent from now on.
    #[inline]
    pub fn for_a_job(placement: Placement) -> Option<Self> {
        let flags = libc::O_RDWR | libc::O_NOCTTY | libc::O_NONBLOCK;
        let descriptor = (placement == Placement::Foreground)
            .then(|| Descriptor::open(c"/dev/tty", flags))?
            .ok()?;
        let loan = UnsafeCell::new(Loan { is_lent: false, others: None });
        let mut terminal = Self { descriptor, is_locked: AtomicBool::new(false), loan };
        if terminal.is_callers() {
            *terminal.loan.get_mut() = Loan { is_lent: true, others: terminal.modes() };
        }
        Some(terminal)
    }

    /// No handler can get in, and a change from the background draws no `SIGTTOU`.
    #[cold]
    #[inline]
    fn with_loan(&self, action: &mut dyn FnMut(&mut Loan)) {
        let _ = backend::with_blocked(Signals::All, || {
            while self.is_locked.swap(true, Ordering::Acquire) {
                super::clock::pause(None);
            }
            // SAFETY: we hold the lock.
            action(unsafe { &mut *self.loan.get() });
            self.is_locked.store(false, Ordering::Release);
            Ok(())
        });
    }

    /// Its descriptor, while it is the job's to have.
    #[inline]
    pub fn offered(&self) -> Option<c_int> {
        let mut is_lent = false;
        self.with_loan(&mut |loan| is_lent = loan.is_lent);
        is_lent.then_some(self.descriptor.0)
    }

    #[cold]
    #[inline]
    pub fn is_callers(&self) -> bool {
        tcgetpgrp(self.descriptor.0) == getpgrp()
    }

    #[cold]
    #[inline]
    fn modes(&self) -> Option<Modes> {
        let mut modes = [0; 16];
        // SAFETY: the call fills a `termios`.
        checked(|| unsafe { libc::tcgetattr(self.descriptor.0, modes.as_mut_ptr().cast()) })
            .ok()
            .map(|_| modes)
    }

    /// Gives `group` the terminal and the modes that were put by, and puts by those that it had.
    #[inline]
    fn switch_to(&self, group: Pid, loan: &mut Loan) {
        if let Some(modes) = core::mem::replace(&mut loan.others, self.modes()) {
            // SAFETY: they are a `termios`.
            let _ = checked(|| unsafe {
                libc::tcsetattr(self.descriptor.0, libc::TCSANOW, modes.as_ptr().cast())
            });
        }
        let _ = tcsetpgrp(self.descriptor.0, group);
    }

    /// Only if the caller has it.
    #[inline]
    pub fn hand_to(&self, job: Pid) {
        self.with_loan(&mut |loan| {
            if !loan.is_lent && self.is_callers() {
                self.switch_to(job, loan);
                loan.is_lent = true;
            } else if self.is_callers() {
                // The caller was stopped from outside, and its shell has given the terminal to it.
                let _ = tcsetpgrp(self.descriptor.0, job);
            }
        });
    }

    #[inline]
    pub fn take_back(&self) {
        self.with_loan(&mut |loan| {
            let (holder, Ok(own)) = (tcgetpgrp(self.descriptor.0), getpgrp()) else { return };
            let is_with_the_shell = holder != Ok(own)
                && (holder == getsid(0) || holder == backend::getppid().and_then(getpgid));
            if core::mem::take(&mut loan.is_lent) && !is_with_the_shell {
                self.switch_to(own, loan);
            }
        });
    }
}

impl Drop for Terminal {
    #[inline]
    fn drop(&mut self) {
        self.take_back();
    }
}

/// Does what ^Z would have done to the caller, and returns when it is continued.
///
/// Another thread may take the group's signal, and later than this. So the calling thread sends one
/// to itself too. `SIGCONT` discards whichever is left.
#[inline]
pub fn stop_own_group() {
    let _ = backend::with_blocked(Signals::All, || {
        let mut stop = MaybeUninit::<libc::sigset_t>::zeroed();
        // SAFETY: the set is made before it is read.
        checked(|| unsafe {
            libc::sigemptyset(stop.as_mut_ptr());
            libc::sigaddset(stop.as_mut_ptr(), libc::SIGTSTP);
            libc::raise(libc::SIGTSTP);
            libc::kill(0, libc::SIGTSTP);
            libc::sigprocmask(libc::SIG_UNBLOCK, stop.as_ptr(), core::ptr::null_mut())
        })
    });
}
