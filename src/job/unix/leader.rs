//! The job's leader: its status, its reaping, and the way to its group.

use super::cancellable;
use super::clock::{self, Instant};
use super::errors::UNPROVEN;
use super::handle::Handle;
use super::tracing::Reaping;
use super::waiting::{self, Report};
use crate::{Error, Pid, Result, backend, getpgid, getsid, killpg};
use core::ffi::c_int;
use core::sync::atomic::{AtomicBool, AtomicI32, Ordering::SeqCst};
use core::time::Duration;

const NO_STATUS: c_int = -1;
/// How long a parent may take to hear of an exit that the system's event has told of. On a BSD the
/// event comes early. On Linux only a debugger delays the news, and it may do so for ever.
const EXIT_TO_ZOMBIE: Duration =
    Duration::from_millis(if cfg!(processes = "bsd") { 1000 } else { 100 });

pub struct Leader {
    pub handle: Handle,
    /// The session in which it was first seen.
    session: Pid,
    /// The process that is to reap it, unless it was adopted. A forked copy of the job is not that.
    reaper: Option<Pid>,
    status: AtomicI32,
    /// We reaped it without another proof, and have not yet found its group empty.
    trusts_the_id: AtomicBool,
}

impl Leader {
    pub fn new(handle: Handle, session: Pid, reaper: Option<Pid>) -> Self {
        let (status, trusts_the_id) = (AtomicI32::new(NO_STATUS), AtomicBool::new(false));
        Self { handle, session, reaper, status, trusts_the_id }
    }

    pub fn id(&self) -> Pid {
        self.handle.id()
    }

    pub fn leads_a_session(&self) -> bool {
        let leads_one_now =
            || getsid(self.id()) == Ok(self.id()) && self.handle.is_unreaped() != Ok(false);
        self.session == self.id() || leads_one_now()
    }

    fn known_status(&self) -> Option<c_int> {
        Some(self.status.load(SeqCst)).filter(|&status| status != NO_STATUS)
    }

    /// Its state now. It gives `UNPROVEN` if it has ended, but someone else has its status.
    pub fn report(&self) -> Result<Report> {
        if let Some(status) = self.known_status() {
            return Ok(Report::Ended(status));
        }
        let report = match self.report_to_its_parent()? {
            Some(report) => report,
            None if !self.handle.has_exited()? => Report::Running,
            // Another thread may just have stored the status, and reaped it.
            None => {
                let status = self.known_status().or_else(|| self.handle.status_after_reaping());
                Report::Ended(status.ok_or(UNPROVEN)?)
            }
        };
        if let Report::Ended(status) = report {
            self.status.store(status, SeqCst);
        }
        Ok(report)
    }

    /// Gives `None` if it is not our child, or has been reaped.
    fn report_to_its_parent(&self) -> Result<Option<Report>> {
        let deadline = Instant::now().plus(EXIT_TO_ZOMBIE);
        loop {
            let has_exited = self.handle.has_exited()?;
            let report = match waiting::peek(self.id()) {
                Err(Error::ECHILD) => return Ok(None),
                report => report?,
            };
            // The answer was about the leader only if that still has the ID afterwards.
            if !self.handle.is_unreaped()? {
                return Ok(None);
            }
            if !has_exited || matches!(report, Report::Ended(_)) || deadline.has_passed() {
                return Ok(Some(report));
            }
            clock::pause();
        }
    }

    /// Waits for it to exit, or for the deadline. It is a cancellation point, and may return early.
    pub fn await_exit(&self, deadline: Instant) {
        let has_waited = match self.handle.exit_event() {
            Ok(event) => cancellable::poll(event, deadline.as_poll_timeout()).is_ok(),
            Err(_) if deadline == Instant::NEVER && self.handle.is_unreaped() == Ok(true) => {
                matches!(waiting::await_exit(self.id()), Ok(Report::Ended(_)))
            }
            Err(_) => false,
        };
        if !has_waited {
            cancellable::pause();
        }
    }

    /// Waits for it to exit or to stop. It is a cancellation point, and may return early.
    pub fn await_exit_or_stop(&self) {
        if self.handle.is_unreaped() != Ok(true) || waiting::await_exit_or_stop(self.id()).is_err()
        {
            cancellable::pause();
        }
    }

    pub fn is_ours_to_reap(&self) -> bool {
        self.reaper.is_some() && self.reaper == backend::getpid().ok()
    }

    /// Reaps it if it has exited and is ours to reap, and says whether it is now reaped.
    pub fn reap(&self, when: Reaping) -> bool {
        match self.handle.is_unreaped() {
            Ok(true) => {}
            other => return other == Ok(false),
        }
        // A session outlives its leader's group, and only the leader can vouch for its ID.
        let proof_remains = self.handle.holds_its_group() && !self.leads_a_session();
        let is_allowed = proof_remains || when == Reaping::Regardless;
        if !(is_allowed && self.is_ours_to_reap() && matches!(self.report(), Ok(Report::Ended(_))))
        {
            return false;
        }
        self.trusts_the_id.store(!proof_remains, SeqCst);
        let is_reaped = waiting::reap(self.id(), libc::WNOHANG);
        if is_reaped {
            self.handle.note_reaped();
        }
        is_reaped
    }

    pub fn signal_group(&self, signal: c_int) -> Result<()> {
        let result = match self.handle.signal_group(signal) {
            Err(UNPROVEN) if self.trusts_the_id.load(SeqCst) => killpg(self.id(), signal),
            result => result,
        };
        if result == Err(Error::ESRCH) && self.handle.is_unreaped() == Ok(false) {
            self.trusts_the_id.store(false, SeqCst);
        }
        result
    }

    /// Signals it alone. It gives `ESRCH` once it has exited, although a zombie takes a signal.
    pub fn signal(&self, signal: c_int) -> Result<()> {
        match self.handle.has_exited() {
            Ok(true) => Err(Error::ESRCH),
            _ => self.handle.signal(signal),
        }
    }

    /// Signals its group, and itself too if it has left that.
    pub fn signal_job(&self, signal: c_int) -> Result<()> {
        let to_the_group = self.signal_group(signal);
        match getpgid(self.id()) {
            Ok(group) if group != self.id() => match self.signal(signal) {
                Err(Error::ESRCH) => to_the_group,
                to_the_leader => to_the_group.or(to_the_leader),
            },
            _ => to_the_group,
        }
    }
}
