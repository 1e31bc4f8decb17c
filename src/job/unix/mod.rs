//! A job on any Unix.
//!
//! | Module | Its job |
//! |---|---|
//! | `tracing` | The logic of `end`, `processes` and `is_running`, over the interface `System` |
//! | `machine`, `leader`, `handle` | That interface on a real system, and the proof that an ID is the job's |
//! | `host` | What differs between kernels: how to list processes, describe one, and hear of its exit |
//! | `spawn`, `terminal` | Starting the leader, and lending it the terminal |
//! | `os`, `cancellable`, `files`, `waiting` | Descriptors and children. Only `wait` may sleep where it can be cancelled. |
//! | `vfork`, `shortage` | On Linux, a child in our memory: the leader, or a reader of /proc with descriptors to spare |

#[cfg(processes = "bsd")]
#[macro_use]
mod layout;

mod cancellable;
mod clock;
mod errors;
mod files;
mod handle;
mod host;
mod leader;
mod machine;
#[cfg(target_os = "openbsd")]
mod openbsd_siginfo;
mod os;
mod shortage;
mod spawn;
mod terminal;
mod tracing;
#[cfg(backend = "linux")]
mod vfork;
mod waiting;

use super::{Options, Placement, RawCommand};
use crate::c_runtime::checked;
use crate::plumbing::{Descriptor, Lock};
use crate::{Error, Pid, Result, backend, getpgid, getpgrp, getsid};
use clock::Instant;
use core::ffi::c_int;
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicBool, Ordering::SeqCst};
use core::time::Duration;
use errors::UNPROVEN;
use handle::Handle;
use host::Watch;
use leader::Leader;
use machine::Machine;
use terminal::Terminal;
use tracing::{Descendants, Description, Ending, Members, Reaping};
use waiting::Report;

/// How often a foreground job is looked at, when there is no event to wait for.
const GLANCE: Duration = Duration::from_millis(20);

pub struct Job {
    leader: Leader,
    terminal: Option<Terminal>,
    descendants: Lock<Descendants<Handle>>,
    /// What `descriptor` gives if the leader had exited before it could be watched.
    always_readable: Lock<Option<Descriptor>>,
    was_asked_to_end: AtomicBool,
    /// `SIGKILL` is on its way, so a stop may be ours and is not passed on to the caller.
    is_ending: AtomicBool,
}

impl Job {
    fn new(leader: Leader, terminal: Option<Terminal>) -> Self {
        Self {
            leader,
            terminal,
            descendants: Lock::new(Descendants::new()),
            always_readable: Lock::new(None),
            was_asked_to_end: AtomicBool::new(false),
            is_ending: AtomicBool::new(false),
        }
    }

    /// Makes a job of the child that `start` gives. That is told which terminal the child is to take.
    fn with_child<E: From<Error>>(
        options: Options,
        start: impl FnOnce(Option<c_int>) -> core::result::Result<Handle, E>,
    ) -> core::result::Result<Self, E> {
        let (caller, callers_session) = (backend::getpid()?, getsid(0)?);
        let is_foreground = options.placement == Placement::Foreground;
        let terminal = if is_foreground { Terminal::open()? } else { None };
        let child = start(terminal.as_ref().and_then(Terminal::if_lent))?;
        let session = match options.placement {
            Placement::Group | Placement::Foreground => callers_session,
            Placement::Session => child.id(),
        };
        Ok(Self::new(Leader::new(child, session, Some(caller)), terminal))
    }

    pub unsafe fn spawn(command: &RawCommand, options: Options) -> Result<Self> {
        // SAFETY: the caller vouches for the command.
        unsafe { spawn::check(command, options) }?;
        // SAFETY: the caller vouches for the command, and it has now been checked.
        Self::with_child(options, |terminal| unsafe { spawn::run(command, options, terminal) })
    }

    #[cfg(feature = "std")]
    pub fn start(
        mut command: std::process::Command,
        options: Options,
    ) -> std::io::Result<(Self, super::Pipes)> {
        use std::os::unix::process::CommandExt;

        let mut pipes = super::Pipes::default();
        let job = Self::with_child::<std::io::Error>(options, |terminal| {
            if options.keeps_ignored
                && options.placement != Placement::Session
                && terminal.is_none()
            {
                // With no closure to run, the standard library has a faster way.
                command.process_group(0);
            } else {
                // SAFETY: `settle` makes only async-signal-safe calls.
                unsafe { command.pre_exec(move || Ok(spawn::settle(options, terminal)?)) };
            }
            let child = command.spawn()?;
            let id = child.id() as Pid;
            pipes = super::Pipes::of(child);
            Ok(Handle::new(id, Watch::open(id)))
        })?;
        Ok((job, pipes))
    }

    pub fn adopt(id: Pid) -> Result<Self> {
        if id <= 1 || id == getpgrp()? {
            return Err(Error::EINVAL);
        }
        let handle = Handle::new(id, Watch::open(id));
        let (group, session) = match handle.describe() {
            Ok(Description::Present(process)) => (process.kin.group, process.kin.session),
            // The system lists no processes. Some do not show a zombie's group either.
            Err(_) if handle.has_exited() == Ok(true) => {
                (getpgid(id).unwrap_or(id), getsid(id).unwrap_or(0))
            }
            _ => (getpgid(id)?, getsid(id)?),
        };
        match handle.is_unreaped()? {
            _ if group != id => Err(Error::ESRCH),
            true => Ok(Self::new(Leader::new(handle, session, None), None)),
            false => Err(match handle.watch_error() {
                Some(Error::ENOSYS) => UNPROVEN,
                other => other.unwrap_or(Error::ESRCH),
            }),
        }
    }

    pub fn id(&self) -> Pid {
        self.leader.id()
    }

    pub fn descriptor(&self) -> Result<isize> {
        let fd = match self.leader.handle.exit_event() {
            Err(Error::ESRCH) => self.always_readable.with(|slot| match slot {
                Some(reader) => Ok(reader.raw()),
                None => files::pipe().map(|(reader, _closed)| slot.insert(reader).raw()),
            }),
            other => other,
        };
        fd.map(|fd| fd as isize)
    }

    pub fn is_running(&self) -> Result<bool> {
        Ok(!self.leader.handle.has_exited()?
            || tracing::census(&Machine(&self.leader))? != Members::None)
    }

    pub fn signal(&self, signal: c_int) -> Result<()> {
        check_signal(signal)?;
        // A zombie takes a signal too, so the answer must come from the members that live.
        let members = self.live_members();
        let sent = self.leader.signal_job(signal);
        match members? {
            Members::None => Err(Error::ESRCH),
            // Anyone in its session may continue a process.
            Members::OutOfReach if signal != libc::SIGCONT => Err(Error::EPERM),
            _ => sent,
        }
    }

    pub fn signal_leader(&self, signal: c_int) -> Result<()> {
        check_signal(signal)?;
        self.leader.signal(signal)
    }

    pub fn for_each_process(&self, visit: &mut dyn FnMut(Pid)) -> Result<()> {
        tracing::for_each_process(&Machine(&self.leader), &self.descendants, visit)
    }

    pub fn is_a_forked_copy(&self) -> bool {
        !self.leader.is_ours_to_reap()
    }

    fn live_members(&self) -> Result<Members> {
        let leader_lives = !self.leader.handle.has_exited()?;
        if leader_lives && self.leader.handle.signal(0).is_ok() {
            return Ok(Members::InReach);
        }
        match tracing::census(&Machine(&self.leader))? {
            Members::None if !self.leader.handle.has_exited()? => Ok(Members::OutOfReach),
            others => Ok(others),
        }
    }

    pub fn wait(&self, timeout: Option<Duration>) -> Result<c_int> {
        let deadline = timeout.map_or(Instant::NEVER, |time| Instant::now().plus(time));
        let status = loop {
            let report = match self.leader.report() {
                Ok(Report::Ended(status)) => break Ok(status),
                Err(UNPROVEN) => break Err(UNPROVEN),
                report => report?,
            };
            let terminal = self.terminal.as_ref().filter(|_| !self.is_ending.load(SeqCst));
            let tended = terminal.map_or(Ok(()), |terminal| self.tend(terminal, report));
            match deadline {
                // The job would stay stopped, so this wait could never end.
                Instant::NEVER => tended?,
                _ if deadline.has_passed() => return Err(Error::ETIMEDOUT),
                _ => {}
            }
            self.await_news(terminal, deadline);
        };
        self.close_the_terminal();
        status
    }

    /// Keeps a foreground job and its caller in step, as if they were one group.
    fn tend(&self, terminal: &Terminal, report: Report) -> Result<()> {
        let is_to_go_on = match report {
            Report::Stopped(libc::SIGTTIN | libc::SIGTTOU) => {
                if !terminal.can_lend() {
                    terminal.take_back();
                    terminal.await_the_foreground()?;
                }
                terminal.lend_to(self.id())
            }
            Report::Stopped(_) => {
                terminal.take_back();
                terminal::stop_own_group();
                terminal.lend_to(self.id());
                true
            }
            // The user may have brought the caller to the foreground.
            _ => {
                terminal.lend_to(self.id());
                false
            }
        };
        if is_to_go_on {
            let _ = self.leader.signal_job(libc::SIGCONT);
        }
        Ok(())
    }

    /// Waits for the leader to exit, or for a foreground job to need tending. It may return early.
    fn await_news(&self, terminal: Option<&Terminal>, deadline: Instant) {
        match terminal {
            None => self.leader.await_exit(deadline),
            Some(terminal) if deadline == Instant::NEVER && terminal.if_lent().is_some() => {
                self.leader.await_exit_or_stop();
            }
            // A stop cannot be awaited for a limited time, and no event tells of the user's `fg`.
            Some(_) => self.leader.await_exit(deadline.min(Instant::now().plus(GLANCE))),
        }
    }

    fn close_the_terminal(&self) {
        if let Some(terminal) = &self.terminal {
            terminal.close();
        }
    }

    /// The caller may since have joined the job's group, and would then stop and kill itself.
    fn check_the_caller_is_outside(&self) -> Result<()> {
        if getpgrp()? == self.id() { Err(Error::EINVAL) } else { Ok(()) }
    }

    pub fn ask_to_end(&self, signal: c_int) -> Result<()> {
        check_signal(signal)?;
        self.check_the_caller_is_outside()?;
        self.is_ending.fetch_or(signal == libc::SIGKILL, SeqCst);
        self.was_asked_to_end.fetch_or(signal != 0, SeqCst);
        Ending::new(&Machine(&self.leader), &self.descendants).ask(signal)
    }

    pub fn end(&self, grace: Duration) -> Result<()> {
        self.check_the_caller_is_outside()?;
        self.is_ending.store(true, SeqCst);
        let first_signal = (!self.was_asked_to_end.swap(true, SeqCst)).then_some(libc::SIGTERM);
        let result =
            Ending::new(&Machine(&self.leader), &self.descendants).end(first_signal, grace);
        self.close_the_terminal();
        result
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.leader.reap(Reaping::Regardless);
    }
}

#[cfg(feature = "std")]
pub fn exit_status(wait_status: c_int) -> std::process::ExitStatus {
    std::os::unix::process::ExitStatusExt::from_raw(wait_status)
}

/// Gives `EINVAL` unless `signal` is 0 or is one of the system's.
fn check_signal(signal: c_int) -> Result<()> {
    let mut set = MaybeUninit::<libc::sigset_t>::zeroed();
    match signal {
        0 => Ok(()),
        // XNU has 31 signals, but its `sigaddset` accepts one more.
        32 if cfg!(xnu_signals) => Err(Error::EINVAL),
        // SAFETY: the call checks the number, and then changes one bit of the set.
        _ => checked(|| unsafe { libc::sigaddset(set.as_mut_ptr(), signal) }).map(drop),
    }
}
