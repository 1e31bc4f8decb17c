//! A job on Windows: a Job Object, which holds the leader and every process that it starts.
//!
//! A handle keeps its process's ID from being reused, and no descendant can leave, so none of Unix's
//! tracing is needed.

mod api;
mod members;
mod program;
mod spawn;
mod text;
#[cfg(feature = "std")]
mod with_std;

#[cfg(feature = "std")]
pub use with_std::exit_status;

use super::list::List;
use super::{Options, Placement, RawCommand, TIME_TO_DIE};
use crate::{Error, Pid, Result};
use api::{Handle, check, last_error};
use core::ffi::c_int;
use core::ptr::null;
use core::sync::atomic::{AtomicBool, Ordering::SeqCst};
use core::time::Duration;

/// The exit code of a process that pgrp killed. Microsoft leaves codes with this prefix to programs.
const KILLED: u32 = 0xe000_0009;
/// The C runtime has no name for it.
const SIGKILL: c_int = 9;
const SIGBREAK: c_int = 21;
/// Windows has no dependable event for a job that becomes empty, so it is looked at this often.
const GLANCE_MS: u32 = 5;

/// What a signal's number asks for.
#[derive(PartialEq)]
enum Request {
    Probe,
    Break,
    Terminate,
}

impl Request {
    fn of(signal: c_int) -> Result<Self> {
        match signal {
            0 => Ok(Self::Probe),
            SIGKILL => Ok(Self::Terminate),
            libc::SIGTERM | SIGBREAK => Ok(Self::Break),
            libc::SIGINT | libc::SIGILL | libc::SIGFPE | libc::SIGSEGV | libc::SIGABRT => {
                Err(Error::ENOTSUP)
            }
            _ => Err(Error::EINVAL),
        }
    }
}

/// A time, in milliseconds since the system started.
#[derive(Clone, Copy)]
struct Deadline(u64);

impl Deadline {
    fn after(time: Duration) -> Self {
        let fraction = time.subsec_nanos().div_ceil(1_000_000).into();
        let milliseconds = time.as_secs().saturating_mul(1000).saturating_add(fraction);
        Self(api::GetTickCount64().saturating_add(milliseconds))
    }

    fn milliseconds_left(self) -> u32 {
        self.0.saturating_sub(api::GetTickCount64()).min((api::INFINITE - 1).into()) as u32
    }
}

pub struct Job {
    object: Handle,
    leader: Handle,
    id: u32,
    /// A break for a process that leads no console group would reach the whole console.
    leads_a_console_group: bool,
    was_asked_to_end: AtomicBool,
}

fn new_job_object() -> Result<Handle> {
    // SAFETY: both pointers may be null, and the handle is new.
    unsafe { Handle::from_call(api::CreateJobObjectW(null(), null())) }
}

impl Job {
    fn new(object: Handle, leader: Handle, id: u32, leads_a_console_group: bool) -> Self {
        Self { object, leader, id, leads_a_console_group, was_asked_to_end: AtomicBool::new(false) }
    }

    /// Puts a suspended process in the Job Object and resumes it, or else kills it.
    fn of_suspended(
        object: Handle,
        leader: Handle,
        id: u32,
        options: Options,
        resume: impl FnOnce(&Handle) -> Result<()>,
    ) -> Result<Self> {
        let job = Self::new(object, leader, id, options.placement == Placement::Group);
        if let Err(error) = job.take_in_the_leader().and_then(|()| resume(&job.leader)) {
            api::TerminateProcess(job.leader.raw(), KILLED);
            let _ = job.await_the_leader(Deadline::after(TIME_TO_DIE));
            return Err(error);
        }
        Ok(job)
    }

    fn take_in_the_leader(&self) -> Result<()> {
        check(api::AssignProcessToJobObject(self.object.raw(), self.leader.raw()))
    }

    pub unsafe fn spawn(command: &RawCommand, options: Options) -> Result<Self> {
        let object = new_job_object()?;
        // SAFETY: the caller vouches for the command.
        let spawn::Suspended { process, thread, id } = unsafe { spawn::create(command, options) }?;
        Self::of_suspended(object, process, id, options, |_| {
            match api::ResumeThread(thread.raw()) {
                u32::MAX => Err(last_error()),
                _ => Ok(()),
            }
        })
    }

    pub fn adopt(id: Pid) -> Result<Self> {
        const ACCESS: u32 = api::PROCESS_SET_QUOTA
            | api::PROCESS_TERMINATE
            | api::PROCESS_QUERY_LIMITED_INFORMATION
            | api::SYNCHRONIZE;

        if id <= 1 || id as u32 == api::GetCurrentProcessId() {
            return Err(Error::EINVAL);
        }
        // Windows ignores the lowest two bits of an ID, and would open a neighbour.
        if id % 4 != 0 {
            return Err(Error::ESRCH);
        }
        let as_on_unix = |error| match error {
            Error::EINVAL => Error::ESRCH,
            Error::EACCES => Error::EPERM,
            other => other,
        };
        // SAFETY: the handle is new.
        let leader = unsafe { Handle::from_call(api::OpenProcess(ACCESS, 0, id as u32)) }
            .map_err(as_on_unix)?;
        let job = Self::new(new_job_object()?, leader, id as u32, false);
        match job.take_in_the_leader() {
            // One that has exited can join nothing, but still has its status.
            Err(error) if !job.leader_has_exited()? => Err(as_on_unix(error)),
            _ => Ok(job),
        }
    }

    pub fn id(&self) -> Pid {
        self.id as Pid
    }

    pub fn descriptor(&self) -> Result<isize> {
        Ok(self.leader.raw())
    }

    /// Says whether the leader has exited by then.
    fn await_the_leader(&self, deadline: Deadline) -> Result<bool> {
        loop {
            match api::WaitForSingleObject(self.leader.raw(), deadline.milliseconds_left()) {
                api::WAIT_OBJECT_0 => return Ok(true),
                api::WAIT_TIMEOUT if deadline.milliseconds_left() == 0 => return Ok(false),
                api::WAIT_TIMEOUT => {}
                _ => return Err(last_error()),
            }
        }
    }

    fn leader_has_exited(&self) -> Result<bool> {
        self.await_the_leader(Deadline(0))
    }

    /// The leader may be listed for a moment after it has exited.
    fn live_members(&self) -> Result<List<u32>> {
        let leader_has_exited = self.leader_has_exited()?;
        let mut ids = members::of_job(&self.object)?;
        ids.retain(|&mut id| id != self.id || !leader_has_exited);
        Ok(ids)
    }

    pub fn is_running(&self) -> Result<bool> {
        Ok(!self.leader_has_exited()? || !self.live_members()?.is_empty())
    }

    pub fn for_each_process(&self, visit: &mut dyn FnMut(Pid)) -> Result<()> {
        self.live_members().map(|ids| ids.iter().for_each(|&id| visit(id as Pid)))
    }

    pub fn is_a_forked_copy(&self) -> bool {
        false
    }

    /// A break reaches only the processes on the caller's console, but seems to succeed for any.
    fn can_hear_a_break(&self) -> Result<bool> {
        let on_the_console = members::of_console()?;
        Ok(self.live_members()?.iter().any(|id| on_the_console.iter().any(|other| other == id)))
    }

    /// Waits for as long as `condition` holds, and says whether it has stopped by the deadline.
    fn wait_while(&self, condition: fn(&Self) -> Result<bool>, deadline: Deadline) -> Result<bool> {
        while condition(self)? {
            if deadline.milliseconds_left() == 0 {
                return Ok(false);
            }
            api::Sleep(GLANCE_MS);
        }
        Ok(true)
    }

    pub fn wait(&self, timeout: Option<Duration>) -> Result<c_int> {
        if !self.await_the_leader(Deadline::after(timeout.unwrap_or(Duration::MAX)))? {
            return Err(Error::ETIMEDOUT);
        }
        let mut code = 0;
        // SAFETY: the call writes one number. The leader has exited, so 259 too is its true code.
        check(unsafe { api::GetExitCodeProcess(self.leader.raw(), &mut code) })?;
        Ok(code as c_int)
    }

    fn terminate(&self) -> Result<()> {
        check(api::TerminateJobObject(self.object.raw(), KILLED)).or(Err(Error::EPERM))
    }

    fn send_a_break(&self) -> Result<()> {
        let is_sent = self.leads_a_console_group
            && self.can_hear_a_break()?
            && api::GenerateConsoleCtrlEvent(api::CTRL_BREAK_EVENT, self.id) != 0;
        if is_sent { Ok(()) } else { Err(Error::ENOTSUP) }
    }

    pub fn signal(&self, signal: c_int) -> Result<()> {
        match Request::of(signal)? {
            _ if !self.is_running()? => Err(Error::ESRCH),
            Request::Probe => Ok(()),
            Request::Break => self.send_a_break(),
            Request::Terminate => self.terminate(),
        }
    }

    pub fn signal_leader(&self, signal: c_int) -> Result<()> {
        match signal {
            0 | SIGKILL if self.leader_has_exited()? => Err(Error::ESRCH),
            0 => Ok(()),
            SIGKILL if api::TerminateProcess(self.leader.raw(), KILLED) != 0 => Ok(()),
            // Windows refuses to terminate a process that is already on its way out.
            SIGKILL if self.await_the_leader(Deadline::after(TIME_TO_DIE))? => Err(Error::ESRCH),
            SIGKILL => Err(Error::EPERM),
            _ => Err(Error::ENOTSUP),
        }
    }

    pub fn ask_to_end(&self, signal: c_int) -> Result<()> {
        match self.signal(signal) {
            Ok(()) => _ = self.was_asked_to_end.fetch_or(signal != 0, SeqCst),
            Err(Error::ESRCH) => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    pub fn end(&self, grace: Duration) -> Result<()> {
        let was_asked = self.was_asked_to_end.load(SeqCst) || self.signal(SIGBREAK).is_ok();
        if was_asked {
            let _ = self.wait_while(Self::can_hear_a_break, Deadline::after(grace));
        }
        self.terminate()?;
        let deadline = Deadline::after(TIME_TO_DIE);
        self.await_the_leader(deadline)?;
        if self.wait_while(Self::is_running, deadline)? { Ok(()) } else { Err(Error::ETIMEDOUT) }
    }
}
