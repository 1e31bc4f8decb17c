//! The terminal of a foreground job, which is lent to it and taken back with its modes.

use super::files;
use super::host;
use super::tracing::Description;
use crate::backend::{self, Signals};
use crate::c_runtime::checked;
use crate::plumbing::{Descriptor, Lock};
use crate::{Error, Pid, Result, getpgid, getpgrp, getsid, tcgetpgrp, tcsetpgrp};
use core::ffi::c_int;
use core::mem::MaybeUninit;

/// A `termios`, with room to spare: its size is the C library's business.
type Modes = [u64; 16];

#[derive(Clone, Copy, PartialEq)]
enum Loan {
    /// The job is to have the terminal when the caller next does.
    Pending,
    Lent,
    /// The job has ended, and is not to have it again.
    Closed,
}

struct State {
    loan: Loan,
    /// The caller's modes while it is lent, and otherwise the job's, if it has had any.
    put_by: Option<Modes>,
}

pub struct Terminal {
    descriptor: Descriptor,
    /// A forked copy of the job leaves the terminal alone.
    lender: Pid,
    state: Lock<State>,
}

impl Terminal {
    /// Opens the controlling terminal, if there is one. If the caller can lend it, then it counts
    /// as lent from now on, and the new job takes it.
    pub fn open() -> Result<Option<Self>> {
        let descriptor = match Descriptor::open(c"/dev/tty", libc::O_RDWR | libc::O_NONBLOCK) {
            Ok(descriptor) => files::above_stdio(descriptor)?,
            Err(error) if super::errors::is_out_of_descriptors(error) => return Err(error),
            Err(_) => return Ok(None),
        };
        let state = Lock::new(State { loan: Loan::Pending, put_by: None });
        let terminal = Self { descriptor, lender: backend::getpid()?, state };
        if terminal.can_lend() {
            terminal
                .with_state(|state| *state = State { loan: Loan::Lent, put_by: terminal.modes() });
        }
        Ok(Some(terminal))
    }

    /// No handler or cancellation can get in, and a change from the background draws no `SIGTTOU`.
    fn with_state(&self, action: impl FnOnce(&mut State)) {
        if backend::getpid() == Ok(self.lender) {
            let _ = backend::with_blocked(Signals::All, || {
                backend::without_cancellation(|| self.state.with(action));
                Ok(())
            });
        }
    }

    /// Its descriptor, while it is the job's to have.
    pub fn if_lent(&self) -> Option<c_int> {
        let mut is_lent = false;
        self.with_state(|state| is_lent = state.loan == Loan::Lent);
        is_lent.then_some(self.descriptor.raw())
    }

    /// Whether the caller has the terminal, and could take it back. In a new PID namespace its
    /// group may have no ID, which reads as 0.
    pub fn can_lend(&self) -> bool {
        getpgrp().is_ok_and(|own| own > 0 && tcgetpgrp(self.descriptor.raw()) == Ok(own))
    }

    fn modes(&self) -> Option<Modes> {
        let mut modes = Modes::default();
        // SAFETY: the call writes one `termios`, for which there is room.
        checked(|| unsafe { libc::tcgetattr(self.descriptor.raw(), modes.as_mut_ptr().cast()) })
            .ok()?;
        Some(modes)
    }

    /// Restores the modes that were put by, and puts by the present ones.
    fn swap_modes(&self, state: &mut State) {
        if let Some(modes) = core::mem::replace(&mut state.put_by, self.modes()) {
            // SAFETY: the call reads one `termios`, which `tcgetattr` wrote.
            let _ = checked(|| unsafe {
                libc::tcsetattr(self.descriptor.raw(), libc::TCSANOW, modes.as_ptr().cast())
            });
        }
    }

    /// Lends it if the caller has it, and says whether it did.
    pub fn lend_to(&self, job: Pid) -> bool {
        let mut has_lent = false;
        self.with_state(|state| {
            if state.loan == Loan::Closed || !self.can_lend() {
                return;
            }
            // If it counts as lent, the caller was stopped from outside and then given the terminal.
            if state.loan == Loan::Pending {
                self.swap_modes(state);
            }
            state.loan = Loan::Lent;
            has_lent = tcsetpgrp(self.descriptor.raw(), job).is_ok();
        });
        has_lent
    }

    /// Takes it back from a job that has stopped.
    pub fn take_back(&self) {
        self.recall(Loan::Pending);
    }

    /// Takes it back for good.
    pub fn close(&self) {
        self.recall(Loan::Closed);
    }

    fn recall(&self, next: Loan) {
        self.with_state(|state| {
            if let (Loan::Lent, Ok(own)) = (state.loan, getpgrp()) {
                if !self.is_with_the_shell(own) {
                    self.swap_modes(state);
                    let _ = tcsetpgrp(self.descriptor.raw(), own);
                }
            }
            if state.loan != Loan::Closed {
                state.loan = next;
            }
        });
    }

    /// Whether the caller's shell has taken it, or has given it to another of its jobs. It does so when
    /// the caller is stopped from outside, or was left behind by a script.
    fn is_with_the_shell(&self, own: Pid) -> bool {
        let Ok(holder) = tcgetpgrp(self.descriptor.raw()) else { return false };
        let parents_group = || backend::getppid().and_then(getpgid);
        holder != own
            && (Ok(holder) == getsid(0)
                || Ok(holder) == parents_group()
                || self.is_the_shells(holder))
    }

    /// Whether a process descends from the session's leader, and not by way of the caller.
    fn is_the_shells(&self, mut id: Pid) -> bool {
        const INIT: Pid = 1;
        const MOST_ANCESTORS: usize = 64;

        for _ in 0..MOST_ANCESTORS {
            match host::describe(id) {
                // A child of process 1 may be an orphan of the job's.
                _ if id == self.lender || id == INIT => break,
                Ok(Description::Present(process)) if Ok(process.kin.session) == getsid(0) => {
                    if process.kin.session == id {
                        return true;
                    }
                    id = process.kin.parent;
                }
                _ => break,
            }
        }
        false
    }

    /// Stops the caller until it is in the foreground, as its own use of the terminal would. It gives
    /// `EIO` if it never can be: its group is orphaned, or has no ID, or the terminal has hung up. A caller
    /// that ignores or blocks `SIGTTOU` is not stopped, and learns none of that.
    pub fn await_the_foreground(&self) -> Result<()> {
        if getpgrp() == Ok(0) {
            return Err(Error::EIO);
        }
        // SAFETY: the call takes only numbers. It restarts output, which nothing of ours has suspended.
        match checked(|| unsafe { libc::tcflow(self.descriptor.raw(), libc::TCOON) }) {
            Ok(_) | Err(Error::EINTR) => Ok(()),
            Err(_) => Err(Error::EIO),
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.close();
    }
}

/// Does what ^Z would have done to the caller, and returns when it is continued.
///
/// Another thread may take the group's signal, and later than this. So the calling thread sends one
/// to itself too, and `SIGCONT` discards whichever is left. XNU would keep that one, for a second
/// stop. It needs none, because it stops every thread before `kill` returns.
pub fn stop_own_group() {
    let _ = backend::with_blocked(Signals::All, || {
        let mut stop = MaybeUninit::<libc::sigset_t>::zeroed();
        // SAFETY: the set is made before it is read.
        checked(|| unsafe {
            libc::sigemptyset(stop.as_mut_ptr());
            libc::sigaddset(stop.as_mut_ptr(), libc::SIGTSTP);
            if !cfg!(xnu_signals) {
                libc::raise(libc::SIGTSTP);
            }
            libc::kill(0, libc::SIGTSTP);
            unblock_in_this_thread(stop.as_ptr())
        })
    });
}

/// # Safety
///
/// `set` points to a signal set.
unsafe fn unblock_in_this_thread(set: *const libc::sigset_t) -> c_int {
    // On macOS `sigprocmask` acts on every thread. Elsewhere `pthread_sigmask` may need libpthread.
    #[cfg(target_vendor = "apple")]
    use libc::pthread_sigmask as change_mask;
    #[cfg(not(target_vendor = "apple"))]
    use libc::sigprocmask as change_mask;
    // SAFETY: the caller vouches for the set, and no old mask is asked for.
    unsafe { change_mask(libc::SIG_UNBLOCK, set, core::ptr::null_mut()) }
}
