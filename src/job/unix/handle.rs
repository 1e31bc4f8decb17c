//! A process, with the proof that its ID is still its own.
//!
//! No system gives out an ID while its process awaits reaping. So a signal that must go by ID is
//! sent only just after a check of that. Linux 6.9 and later need no such check.

use super::clock::{self, Instant};
use super::errors::UNPROVEN;
use super::files;
use super::host::{self, Watch};
use super::shortage::with_free_descriptors;
use super::tracing::{Description, Process};
use super::waiting::{self, Report};
use crate::{Error, Pid, Result, backend, killpg};
use core::ffi::c_int;
use core::sync::atomic::{AtomicBool, Ordering::SeqCst};

/// Describes whichever process has this ID.
pub fn describe(id: Pid) -> Result<Description> {
    with_free_descriptors(|| host::describe(id))
}

pub struct Handle {
    id: Pid,
    /// Without one, our child of this ID is taken to be the process until it is once found missing.
    watch: Result<Watch>,
    is_reaped: AtomicBool,
}

impl Handle {
    pub fn new(id: Pid, watch: Result<Watch>) -> Self {
        Self { id, is_reaped: AtomicBool::new(matches!(watch, Err(Error::ESRCH))), watch }
    }

    /// Opens a process that was described earlier, or gives `ESRCH` if it has been reaped since.
    pub fn reopen(process: &Process) -> Result<Self> {
        host::describe(process.id)?.if_still(process).ok_or(Error::ESRCH)?;
        let watch = Watch::open(process.id)?;
        match watch.could_be(process.identity)? {
            true => Ok(Self::new(process.id, Ok(watch))),
            false => Err(Error::ESRCH),
        }
    }

    pub fn id(&self) -> Pid {
        self.id
    }

    /// The reason why nothing stands for the process, if nothing does.
    pub fn watch_error(&self) -> Option<Error> {
        self.watch.as_ref().err().copied()
    }

    pub fn note_reaped(&self) {
        self.is_reaped.store(true, SeqCst);
    }

    pub fn is_unreaped(&self) -> Result<bool> {
        let is_unreaped = match &self.watch {
            _ if self.is_reaped.load(SeqCst) => false,
            Ok(watch) => match watch.is_unreaped() {
                Err(_) if backend::kill(self.id, 0) == Err(Error::ESRCH) => false,
                answer => answer?,
            },
            Err(_) => match waiting::peek(self.id) {
                Err(Error::ECHILD) => false,
                report => report.map(|_| true)?,
            },
        };
        if !is_unreaped {
            self.note_reaped();
        }
        Ok(is_unreaped)
    }

    pub fn describe(&self) -> Result<Description> {
        let description = describe(self.id);
        // It was of our process only if that still has the ID afterwards.
        match (description, self.is_unreaped()?) {
            (_, false) => Ok(Description::Gone),
            // It is there, and the system hides it.
            (Ok(Description::Gone), true) => Err(Error::EPERM),
            (description, true) => description,
        }
    }

    /// A descriptor that is readable once the process has exited.
    pub fn exit_event(&self) -> Result<c_int> {
        match &self.watch {
            Ok(watch) => watch.exit_event(),
            Err(Error::ENOSYS) => Err(Error::ENOTSUP),
            Err(error) => Err(*error),
        }
    }

    pub fn has_exited(&self) -> Result<bool> {
        match self.exit_event() {
            _ if self.is_reaped.load(SeqCst) => return Ok(true),
            Ok(event) => return files::await_readable(event, Instant::default()),
            Err(Error::ESRCH) => return Ok(true),
            Err(_) => {}
        }
        match waiting::peek(self.id) {
            Ok(Report::Running | Report::Stopped(_)) => Ok(!self.is_unreaped()?),
            Ok(Report::Ended(_)) => Ok(true),
            Err(_) => match self.describe()? {
                Description::Present(process) => Ok(!process.is_alive),
                Description::Gone => Ok(true),
            },
        }
    }

    /// Waits for the process to exit, or for the deadline.
    pub fn await_exit(&self, deadline: Instant) {
        if self.exit_event().and_then(|event| files::await_readable(event, deadline)).is_ok() {
            return;
        }
        while self.has_exited() == Ok(false) && !deadline.has_passed() {
            clock::pause();
        }
    }

    pub fn status_after_reaping(&self) -> Option<c_int> {
        self.watch.as_ref().ok()?.status_after_reaping()
    }

    pub fn signal(&self, signal: c_int) -> Result<()> {
        match self.watch.as_ref().ok().and_then(|watch| watch.signal(signal)) {
            Some(result) => result,
            None if self.is_unreaped()? => backend::kill(self.id, signal),
            None => Err(Error::ESRCH),
        }
    }

    /// Whether its group can be signalled even after it is reaped.
    pub fn holds_its_group(&self) -> bool {
        let probe = self.watch.as_ref().ok().and_then(|watch| watch.signal_group(0));
        matches!(probe, Some(Ok(()) | Err(Error::ESRCH | Error::EPERM)))
    }

    /// Signals the group that has its ID. It gives `UNPROVEN` if that may be a stranger's.
    pub fn signal_group(&self, signal: c_int) -> Result<()> {
        if let Some(result) = self.watch.as_ref().ok().and_then(|watch| watch.signal_group(signal))
        {
            return result;
        }
        if self.is_unreaped()? {
            return killpg(self.id, signal);
        }
        // The ID is not given to a new process while the old group has a member.
        let is_empty = killpg(self.id, 0) == Err(Error::ESRCH);
        let is_reused = matches!(backend::kill(self.id, 0), Ok(()) | Err(Error::EPERM));
        Err(if is_empty || is_reused { Error::ESRCH } else { UNPROVEN })
    }
}
