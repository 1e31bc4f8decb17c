//! A job: a process group that is started, signalled and ended as one, and is not confused with a
//! stranger who is later given its ID. pgrp-job(3) says what each system can guarantee.
//!
//! ```
//! use pgrp::job::{Job, Placement};
//! use std::time::Duration;
//!
//! # if !pgrp::has_job_control() { return Ok(()) }
//! let job = Job::spawn([c"sh", c"-c", c"sleep 60 | sleep 60"], Placement::Group)?;
//! if job.wait(Some(Duration::from_millis(10))).is_err() {
//!     job.end(Duration::from_secs(2))?;
//! }
//! assert!(!job.is_running()?);
//! # Ok::<(), pgrp::Error>(())
//! ```
//!
//! Unlike the rest of the crate, this is not async-signal-safe, and it uses the C library's heap.
//! It starts no thread, installs no handler and sets nothing process-wide. A [`Job`] may be shared
//! between threads.

#[cfg(not(jobs = "unsupported"))]
mod list;
#[cfg(jobs = "unix")]
mod unix;
#[cfg(jobs = "unsupported")]
mod unsupported;
#[cfg(jobs = "windows")]
mod windows;
#[cfg(all(test, jobs = "unix"))]
#[allow(dead_code, reason = "it is here only so that its tests run on this host")]
#[path = "windows/text.rs"]
mod windows_text;
#[cfg(feature = "std")]
mod with_std;

#[cfg(jobs = "unix")]
use unix as system;
#[cfg(jobs = "unsupported")]
use unsupported as system;
#[cfg(jobs = "windows")]
use windows as system;
#[cfg(feature = "std")]
pub use with_std::Pipes;

use crate::{Pid, Result};
use core::ffi::{CStr, c_char, c_int};
use core::ptr::null;
use core::time::Duration;

/// Whether this build has jobs. Without them, each way to make one fails with `ENOSYS`.
pub const IS_SUPPORTED: bool = cfg!(not(jobs = "unsupported"));

/// Where a new job stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Placement {
    /// A new group in the caller's session. On Windows it is a new console group.
    #[default]
    Group,
    /// The same, and it has the terminal whenever the caller would have. On Windows it stays in the
    /// caller's console group.
    Foreground,
    /// A new session, with no terminal. On Windows it has no console.
    Session,
}

/// Every place for a new job. `Placement` can gain no variant, because programs match on it.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Group,
    Foreground,
    Session,
    /// A new session, whose controlling terminal is the job's standard input.
    OwnTerminal,
}

impl From<Placement> for Place {
    fn from(placement: Placement) -> Self {
        match placement {
            Placement::Group => Self::Group,
            Placement::Foreground => Self::Foreground,
            Placement::Session => Self::Session,
        }
    }
}

/// What [`Job::spawn_raw`] is to run, in C's terms.
#[derive(Clone, Copy, Debug)]
pub struct RawCommand<'a> {
    /// A list of C strings that ends with null. The first is searched for in the caller's `PATH`.
    pub arguments: *const *const c_char,
    /// Another such list, or null for the caller's.
    pub environment: *const *const c_char,
    /// `None` for the caller's.
    pub directory: Option<&'a CStr>,
    /// What become its descriptors 0, 1 and 2. It inherits any that is -1.
    pub stdio: [c_int; 3],
}

impl RawCommand<'_> {
    /// A command that inherits all but its arguments.
    fn inheriting(arguments: *const *const c_char) -> Self {
        Self { arguments, environment: null(), directory: None, stdio: [-1; 3] }
    }
}

/// The handle. Dropping it signals nothing, and reaps a leader that it started and that has ended.
pub struct Job(system::Job);

impl Job {
    /// Runs a program as the leader of a new group, which exists when this returns. Its signals are
    /// unblocked and at their defaults. If it cannot be run, no child is left.
    pub fn spawn<const N: usize>(arguments: [&CStr; N], placement: Placement) -> Result<Self> {
        #[repr(C)]
        struct Terminated<const N: usize>([*const c_char; N], *const c_char);

        let list = Terminated(arguments.map(CStr::as_ptr), null());
        // SAFETY: the list has its null.
        unsafe { Self::spawn_raw(&RawCommand::inheriting((&raw const list).cast()), placement) }
    }

    /// Does what [`spawn`](Self::spawn) does, with a choice of environment, directory and descriptors.
    ///
    /// # Safety
    ///
    /// The command's lists are null, or as it describes them.
    pub unsafe fn spawn_raw(command: &RawCommand, placement: Placement) -> Result<Self> {
        // SAFETY: the caller vouches for the command.
        unsafe { system::Job::spawn(command, placement.into()) }.map(Self)
    }

    /// Runs a command as the leader of a new session, whose controlling terminal is the command's
    /// standard input. It is `ENOTTY` if that is no terminal, and `ENOTSUP` on Windows.
    ///
    /// # Safety
    ///
    /// The command's lists are null, or as it describes them.
    pub unsafe fn spawn_raw_on_terminal(command: &RawCommand) -> Result<Self> {
        // SAFETY: the caller vouches for the command.
        unsafe { system::Job::spawn(command, Place::OwnTerminal) }.map(Self)
    }

    /// Takes a group that someone else started, and whose leader they will reap.
    ///
    /// It is `EINVAL` for the caller's own group and for IDs of 1 and below, and `ESRCH` unless that
    /// process leads a group.
    pub fn adopt(leader: Pid) -> Result<Self> {
        system::Job::adopt(leader).map(Self)
    }

    /// The ID of the group and of its leader.
    pub fn id(&self) -> Pid {
        self.0.id()
    }

    /// A descriptor that is readable from the moment that [`wait`](Self::wait) would not block, and
    /// stays so. On Windows it is a `HANDLE`. The job owns it. It is `ENOTSUP` where the system has
    /// no such event.
    pub fn raw_descriptor(&self) -> Result<isize> {
        self.0.descriptor()
    }

    /// Signals every member. It is `ESRCH` if none lives, `EPERM` if none that lives may be
    /// signalled, and `ECHILD` if the system cannot show that the ID is still the job's.
    pub fn signal(&self, signal: c_int) -> Result<()> {
        self.0.signal(signal)
    }

    /// Whether the leader or any member of its group lives. It is an error if the system cannot tell.
    pub fn is_running(&self) -> Result<bool> {
        self.0.is_running()
    }

    /// Waits for the leader and gives its wait status, as often as it is asked. On Windows that is
    /// its exit code.
    ///
    /// It is `ETIMEDOUT` after `timeout`, and `ECHILD` if the leader has ended but someone else has
    /// its status. When a foreground job stops, the caller stops too, and the job goes on when the
    /// caller does.
    pub fn wait(&self, timeout: Option<Duration>) -> Result<c_int> {
        self.0.wait(timeout)
    }

    /// Finds the job's descendants, sends them all `signal` and `SIGCONT`, and does not wait. A later
    /// [`end`](Self::end) sends no `SIGTERM`, and still reaches those descendants.
    pub fn ask_to_end(&self, signal: c_int) -> Result<()> {
        self.0.ask_to_end(signal)
    }

    /// Sends `SIGTERM` and `SIGCONT`, and then `SIGKILL` after the grace. It returns `Ok` as soon as
    /// nothing lives that the system can trace to the job, and an error if it cannot kill or cannot see.
    pub fn end(&self, grace: Duration) -> Result<()> {
        self.0.end(grace)
    }
}

impl core::fmt::Debug for Job {
    #[inline]
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("Job").field(&self.id()).finish()
    }
}
