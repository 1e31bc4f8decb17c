//! A job: a process group that is started, signalled and ended as one, and is not confused with a
//! stranger who is later given its ID. pgrp-job(3) says what each system can guarantee.
//!
//! ```
//! use pgrp::Error;
//! use pgrp::job::Options;
//! use std::time::Duration;
//!
//! # if !pgrp::has_job_control() { return Ok(()) }
//! let job = Options::new().spawn([c"sh", c"-c", c"sleep 60 | sleep 60"])?;
//! if job.wait(Some(Duration::from_millis(10))) == Err(Error::ETIMEDOUT) {
//!     job.end(Duration::from_secs(2))?;
//! }
//! assert!(!job.is_running()?);
//! # Ok::<(), pgrp::Error>(())
//! ```
//!
//! Unlike the rest of the crate, this is not async-signal-safe, and it uses the C library's heap.
//! It starts no thread, installs no handler and sets nothing process-wide. A [`Job`] may be shared
//! between threads. Of its calls, only [`Job::wait`] is a cancellation point.

#[cfg(not(jobs = "unsupported"))]
mod list;
mod options;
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
#[cfg(any(feature = "std", all(doc, any(unix, windows))))]
mod with_std;

pub use options::{Options, Placement};
#[cfg(jobs = "unix")]
use unix as system;
#[cfg(jobs = "unsupported")]
use unsupported as system;
#[cfg(jobs = "windows")]
use windows as system;
#[cfg(any(feature = "std", all(doc, any(unix, windows))))]
pub use with_std::Pipes;

use crate::{Pid, Result, backend};
use core::ffi::{CStr, c_char, c_int};
use core::mem::ManuallyDrop;
use core::time::Duration;

/// Whether this build has jobs. Without them, each way to make one fails with `ENOSYS`.
pub const IS_SUPPORTED: bool = cfg!(not(jobs = "unsupported"));

/// How long the killed may take to exit. One may be stuck in the kernel for ever.
#[cfg(not(jobs = "unsupported"))]
const TIME_TO_DIE: Duration = Duration::from_secs(5);

/// What [`Options::spawn_raw`] is to run, in C's terms.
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

/// The handle, from [`Options`] or [`Job::adopt`]. Dropping it reaps a leader that it started and
/// that has ended. That signals nothing, unless [`Options::end_on_drop`] was chosen.
pub struct Job {
    system: ManuallyDrop<system::Job>,
    grace_on_drop: Option<Duration>,
}

impl Job {
    fn new(system: system::Job, options: Options) -> Self {
        Self { system: ManuallyDrop::new(system), grace_on_drop: options.grace_on_drop }
    }

    /// A thread that was cancelled midway would leave the job locked, or stopped.
    fn uncancelled<T>(&self, call: impl FnOnce(&system::Job) -> T) -> T {
        backend::without_cancellation(|| call(&self.system))
    }

    /// [`Options::spawn`], with only the placement chosen.
    pub fn spawn<const N: usize>(arguments: [&CStr; N], placement: Placement) -> Result<Self> {
        Options::from(placement).spawn(arguments)
    }

    /// [`Options::spawn_raw`], with only the placement chosen.
    ///
    /// # Safety
    ///
    /// As for that.
    pub unsafe fn spawn_raw(command: &RawCommand, placement: Placement) -> Result<Self> {
        // SAFETY: the caller vouches for the command.
        unsafe { Options::from(placement).spawn_raw(command) }
    }

    /// [`Options::spawn_raw`], with only [`Options::own_terminal`] chosen.
    ///
    /// # Safety
    ///
    /// As for that.
    pub unsafe fn spawn_raw_on_terminal(command: &RawCommand) -> Result<Self> {
        // SAFETY: the caller vouches for the command.
        unsafe { Options::new().own_terminal().spawn_raw(command) }
    }

    /// Takes a group that someone else started, and whose leader they will reap.
    ///
    /// It is `EINVAL` for the caller's own group and for IDs of 1 and below, and `ESRCH` unless that
    /// process leads a group.
    pub fn adopt(leader: Pid) -> Result<Self> {
        let adopted = backend::without_cancellation(|| system::Job::adopt(leader));
        adopted.map(|job| Self::new(job, Options::new()))
    }

    /// The ID of the group and of its leader.
    pub fn id(&self) -> Pid {
        self.system.id()
    }

    /// A descriptor that is readable from the moment that [`wait`](Self::wait) would not block, and
    /// stays so. On Windows it is a `HANDLE`. The job owns it. It is `ENOTSUP` where the system has
    /// no such event.
    pub fn raw_descriptor(&self) -> Result<isize> {
        self.uncancelled(system::Job::descriptor)
    }

    /// Signals every member. It is `ESRCH` if none lives, `EPERM` if none that lives may be
    /// signalled, and `ECHILD` if the system cannot show that the ID is still the job's.
    pub fn signal(&self, signal: c_int) -> Result<()> {
        self.uncancelled(|job| job.signal(signal))
    }

    /// Signals the leader alone, for one that passes the signal on itself. It is `ESRCH` once the
    /// leader has exited.
    pub fn signal_leader(&self, signal: c_int) -> Result<()> {
        self.uncancelled(|job| job.signal_leader(signal))
    }

    /// Counts the live processes that can be traced to the job, and stores as many of their IDs as
    /// fit. It sends nothing and does not wait, and a later [`end`](Self::end) still reaches them.
    ///
    /// It is `ENOTSUP` where pgrp lists no processes, and an error wherever it cannot tell.
    pub fn processes(&self, ids: &mut [Pid]) -> Result<usize> {
        let (mut places, mut count) = (ids.iter_mut(), 0);
        self.for_each_process(&mut |id| {
            places.next().into_iter().for_each(|place| *place = id);
            count += 1;
        })?;
        Ok(count)
    }

    /// What `processes` does, for a C array that may not be initialised.
    #[doc(hidden)]
    pub fn for_each_process(&self, visit: &mut dyn FnMut(Pid)) -> Result<()> {
        self.uncancelled(|job| job.for_each_process(visit))
    }

    /// Whether the leader or any member of its group lives. It is an error if the system cannot tell.
    pub fn is_running(&self) -> Result<bool> {
        self.uncancelled(system::Job::is_running)
    }

    /// Waits for the leader and gives its wait status, as often as it is asked. On Windows that is
    /// its exit code.
    ///
    /// It is `ETIMEDOUT` after `timeout`, and `ECHILD` if the leader has ended but someone else has
    /// its status. When a foreground job stops, the caller stops too, and the job goes on when the
    /// caller does.
    pub fn wait(&self, timeout: Option<Duration>) -> Result<c_int> {
        self.system.wait(timeout)
    }

    /// Finds the job's descendants, sends them all `signal` and `SIGCONT`, and does not wait. A later
    /// [`end`](Self::end) sends no `SIGTERM`, and still reaches those descendants. Signal 0 sends
    /// nothing, and leaves `SIGTERM` to `end`.
    pub fn ask_to_end(&self, signal: c_int) -> Result<()> {
        self.uncancelled(|job| job.ask_to_end(signal))
    }

    /// Sends `SIGTERM` and `SIGCONT`, and then `SIGKILL` after the grace. It returns `Ok` as soon as
    /// nothing lives that the system can trace to the job, and an error if it cannot kill or cannot see.
    pub fn end(&self, grace: Duration) -> Result<()> {
        self.uncancelled(|job| job.end(grace))
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        backend::without_cancellation(|| {
            if let Some(grace) = self.grace_on_drop.filter(|_| !self.system.is_a_forked_copy()) {
                let _ = self.system.end(grace);
            }
            // SAFETY: it is not used again.
            unsafe { ManuallyDrop::drop(&mut self.system) }
        });
    }
}

impl core::fmt::Debug for Job {
    #[inline]
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("Job").field(&self.id()).finish()
    }
}
