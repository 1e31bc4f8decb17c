//! A job on any Unix.
//!
//! All rests on one question: is this ID still the job's? [`leader`] answers it.
//!
//! A `cold` here only keeps a function from being copied into each of its callers.

mod clock;
mod descriptor;
mod ending;
mod leader;
mod process;
#[cfg_attr(any(target_os = "linux", target_os = "android"), path = "linux/mod.rs")]
#[cfg_attr(not(any(target_os = "linux", target_os = "android")), path = "elsewhere.rs")]
mod processes;
mod program;
mod spawn;
mod terminal;

use super::{Placement, RawCommand};
use crate::{Error, Pid, Result};
use clock::Deadline;
use core::ffi::c_int;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use leader::{Leader, Report};
use processes::Handle;
use terminal::Terminal;

/// In milliseconds: how often a foreground job is looked at, when there is no event to wait for.
const GLANCE: u64 = 20;

pub struct Job {
    leader: Leader,
    /// Whether the leader is ours to reap.
    is_own: bool,
    terminal: Option<Terminal>,
    /// A stop is then none of the user's doing.
    is_ending: AtomicBool,
}

impl Job {
    #[inline]
    fn new(leader: Leader, is_own: bool, terminal: Option<Terminal>) -> Self {
        Self { leader, is_own, terminal, is_ending: AtomicBool::new(false) }
    }

    #[inline]
    pub unsafe fn spawn(command: &RawCommand, placement: Placement) -> Result<Self> {
        // SAFETY: the caller vouches for the command.
        unsafe { spawn::check(command) }?;
        let terminal = Terminal::for_a_job(placement);
        // SAFETY: as above.
        let leader = unsafe { spawn::run(command, placement, terminal.as_ref()) }?;
        Ok(Self::new(leader, true, terminal))
    }

    #[cfg(feature = "std")]
    pub fn start(
        mut command: std::process::Command,
        placement: Placement,
    ) -> std::io::Result<(Self, std::process::Child)> {
        use std::os::unix::process::CommandExt;

        let terminal = Terminal::for_a_job(placement);
        let offered = terminal.as_ref().and_then(Terminal::offered);
        match (placement, offered) {
            // With no closure to run, the standard library has a faster way.
            (Placement::Group | Placement::Foreground, None) => command.process_group(0),
            // SAFETY: those calls are async-signal-safe.
            _ => unsafe { command.pre_exec(move || Ok(spawn::take_place(placement, offered)?)) },
        };
        let child = command.spawn()?;
        let id = child.id() as Pid;
        Ok((Self::new(Leader::new(id, Handle::open(id)), true, terminal), child))
    }

    #[inline]
    pub fn adopt(id: Pid) -> Result<Self> {
        let leader = Leader::new(id, Handle::open(id));
        // Some systems do not show a zombie's group.
        let leads = crate::getpgid(id).map_or(leader.has_ended(), |group| group == id);
        match (leads && crate::killpg(id, 0) != Err(Error::ESRCH), leader.holds_its_id()) {
            (true, true) => Ok(Self::new(leader, false, None)),
            (true, false) => Err(leader::UNPROVEN),
            (false, _) => Err(Error::ESRCH),
        }
    }

    #[inline]
    pub fn id(&self) -> Pid {
        self.leader.id
    }

    #[inline]
    pub fn signal(&self, signal: c_int) -> Result<()> {
        let was_running = self.is_running()?;
        match self.leader.signal_job(signal) {
            Err(Error::EINVAL) => Err(Error::EINVAL),
            // A group of zombies takes a signal on Linux, and refuses it on macOS.
            _ if !was_running => Err(Error::ESRCH),
            result => result,
        }
    }

    #[inline]
    pub fn is_running(&self) -> Result<bool> {
        Ok(!self.leader.has_ended() || self.leader.has_live_members()?)
    }

    #[inline]
    pub fn wait(&self, timeout: Option<u64>) -> Result<c_int> {
        let deadline = Deadline::after(timeout);
        let status = loop {
            let report = self.leader.report();
            if let Report::Ended(status) = report {
                break status;
            }
            if let Some(terminal) = self.terminal_to_tend() {
                match report {
                    Report::Stopped(signal) => self.stop_too(terminal, signal),
                    // The user may have brought us to the foreground.
                    _ => terminal.hand_to(self.id()),
                }
            }
            match deadline.left() {
                Some(0) => return Err(Error::from_raw_os_error(libc::ETIMEDOUT)),
                left => self.await_news(left),
            }
        };
        self.take_back_the_terminal();
        status
    }

    #[inline]
    fn terminal_to_tend(&self) -> Option<&Terminal> {
        self.terminal.as_ref().filter(|_| !self.is_ending.load(Relaxed))
    }

    /// It may return sooner.
    #[inline]
    fn await_news(&self, time: Option<u64>) {
        match self.terminal_to_tend() {
            None => self.leader.await_end(time),
            Some(terminal) if time.is_none() && terminal.offered().is_some() => {
                self.leader.await_end_or_stop();
            }
            // A stop cannot be awaited for a limited time, and no event tells of the user's `fg`.
            Some(_) => self.leader.await_end(Some(time.unwrap_or(GLANCE).min(GLANCE))),
        }
    }

    /// Returns when the caller is continued, and then the job is too.
    #[inline]
    fn stop_too(&self, terminal: &Terminal, signal: c_int) {
        let wants_the_terminal = signal == libc::SIGTTIN || signal == libc::SIGTTOU;
        if !(wants_the_terminal && terminal.is_callers()) {
            terminal.take_back();
            terminal::stop_own_group();
        }
        terminal.hand_to(self.id());
        let _ = self.leader.signal_job(libc::SIGCONT);
    }

    #[inline]
    fn take_back_the_terminal(&self) {
        if let Some(terminal) = &self.terminal {
            terminal.take_back();
        }
    }

    #[inline]
    pub fn end(&self, grace: u64) -> Result<()> {
        self.is_ending.store(true, Relaxed);
        let result = ending::end(&self.leader, grace);
        self.take_back_the_terminal();
        result
    }
}

impl Drop for Job {
    #[inline]
    fn drop(&mut self) {
        if self.is_own {
            self.leader.reap(libc::WNOHANG);
        }
    }
}
