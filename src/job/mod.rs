//! A job: a process group that is started, signalled and ended as one, and never confused with a
//! stranger who is later given its ID.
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
//! Unlike the rest of the crate, this is not async-signal-safe. It starts no thread, installs no
//! handler and sets nothing process-wide. A [`Job`] may be shared between threads.

#[cfg(feature = "std")]
mod command;
#[cfg_attr(jobs, path = "unix/mod.rs")]
#[cfg_attr(not(jobs), path = "unsupported.rs")]
mod system;

#[cfg(feature = "std")]
pub use command::Pipes;

use crate::{Error, Pid, Result};
use core::ffi::{CStr, c_char, c_int};
use core::ptr::null;
use core::time::Duration;

/// Where a new job stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Placement {
    /// A new group in the caller's session.
    #[default]
    Group,
    /// The same, and it has the terminal whenever the caller would have.
    Foreground,
    /// A new session, with no terminal.
    Session,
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

/// The handle. Dropping it signals nothing, and reaps a leader that it started and that has ended.
pub struct Job(system::Job);

impl Job {
    /// Runs a program as the leader of a new group, which exists when this returns. Its signals are
    /// unblocked and at their defaults. If it cannot be run, no child is left.
    #[inline]
    pub fn spawn<const N: usize>(arguments: [&CStr; N], placement: Placement) -> Result<Self> {
        #[repr(C)]
        struct Terminated<const N: usize>([*const c_char; N], *const c_char);

        let list = Terminated(arguments.map(CStr::as_ptr), null());
        let command = RawCommand {
            arguments: (&raw const list).cast(),
            environment: null(),
            directory: None,
            stdio: [-1; 3],
        };
        // SAFETY: the list has its null.
        unsafe { Self::spawn_raw(&command, placement) }
    }

    /// The same, with all the choices.
    ///
    /// # Safety
    ///
    /// The command's lists are null, or as it describes them.
    #[inline]
    pub unsafe fn spawn_raw(command: &RawCommand, placement: Placement) -> Result<Self> {
        // SAFETY: the caller vouches for it.
        unsafe { system::Job::spawn(command, placement) }.map(Self)
    }

    /// Takes a group that someone else started, and whose leader they will reap.
    ///
    /// It is [`Error::EINVAL`] for the caller's own group and for IDs of 1 and below, and
    /// [`Error::ESRCH`] unless that process leads a group.
    #[inline]
    pub fn adopt(leader: Pid) -> Result<Self> {
        if crate::getpgrp()? == leader || leader <= 1 {
            return Err(Error::EINVAL);
        }
        system::Job::adopt(leader).map(Self)
    }

    /// The ID of the group and of its leader.
    #[inline]
    pub fn id(&self) -> Pid {
        self.0.id()
    }

    /// Signals every member. It is [`Error::ESRCH`] if none lives, and `ECHILD` if the system cannot
    /// show that the ID is still the job's.
    #[inline]
    pub fn signal(&self, signal: c_int) -> Result<()> {
        self.0.signal(signal)
    }

    /// Whether any member lives. A zombie does not.
    #[inline]
    pub fn is_running(&self) -> Result<bool> {
        self.0.is_running()
    }

    /// Waits for the leader and gives its wait status, as often as it is asked.
    ///
    /// It is `ETIMEDOUT` after `timeout`, and `ECHILD` if the leader has ended but someone else has
    /// its status. When a foreground job stops, the caller stops too, and the job goes on when the
    /// caller does.
    #[inline]
    pub fn wait(&self, timeout: Option<Duration>) -> Result<c_int> {
        self.0.wait(timeout.map(milliseconds))
    }

    /// Sends `SIGTERM` and `SIGCONT`, then `SIGKILL` after the grace, and returns as soon as nothing
    /// lives. It includes descendants that have left the group, where the system can trace them.
    #[inline]
    pub fn end(&self, grace: Duration) -> Result<()> {
        self.0.end(milliseconds(grace))
    }
}

impl core::fmt::Debug for Job {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("Job").field(&self.id()).finish()
    }
}

/// Rounded up.
#[inline]
fn milliseconds(time: Duration) -> u64 {
    time.as_secs()
        .saturating_mul(1000)
        .saturating_add(time.subsec_nanos().div_ceil(1_000_000).into())
}
