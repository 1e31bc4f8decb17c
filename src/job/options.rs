//! The choices for a new job, and the one way in which it is started.

use super::{Job, RawCommand, system};
use crate::{Result, backend};
use core::ffi::{CStr, c_char};
use core::ptr::null;
use core::time::Duration;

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

/// How to start a job. By default it leads a new group, its signals are unblocked and at their
/// defaults, and dropping its handle leaves it running.
///
/// ```
/// use pgrp::job::{Options, Placement};
/// use std::time::Duration;
///
/// # if !pgrp::has_job_control() { return Ok(()) }
/// let options = Options::new().placement(Placement::Session).end_on_drop(Duration::from_secs(2));
/// let job = options.spawn([c"sleep", c"60"])?;
/// let id = job.id();
/// drop(job);
/// assert_eq!(pgrp::getpgid(id), Err(pgrp::Error::ESRCH));
/// # Ok::<(), pgrp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
#[cfg_attr(not(jobs = "unix"), allow(dead_code))]
pub struct Options {
    pub(super) placement: Placement,
    /// The placement is then a session.
    pub(super) has_its_own_terminal: bool,
    pub(super) keeps_ignored: bool,
    pub(super) grace_on_drop: Option<Duration>,
    /// The command's environment is a copy of the caller's, so the `PATH` to search is in that.
    pub(super) has_the_callers_path: bool,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses where the job stands. It undoes [`own_terminal`](Self::own_terminal).
    pub fn placement(self, placement: Placement) -> Self {
        Self { placement, has_its_own_terminal: false, ..self }
    }

    /// The job leads a new session, whose controlling terminal is the job's standard input. Starting
    /// it gives `ENOTTY` if that is no terminal, and `ENOTSUP` on Windows.
    pub fn own_terminal(self) -> Self {
        Self { placement: Placement::Session, has_its_own_terminal: true, ..self }
    }

    /// Whether signals that the caller ignores stay ignored in the job, as `nohup` needs. A Rust
    /// program ignores `SIGPIPE`, and only a `Command` restores that. On Windows it changes nothing.
    pub fn keep_ignored(self, keeps_ignored: bool) -> Self {
        Self { keeps_ignored, ..self }
    }

    /// Dropping the handle calls [`Job::end`] with this grace, and ignores any error.
    pub fn end_on_drop(self, grace: Duration) -> Self {
        Self { grace_on_drop: Some(grace), ..self }
    }

    /// Runs a program as the leader of a new group, which exists when this returns. If it cannot be
    /// run, no child is left.
    ///
    /// Without the `std` feature this reads the environment as C does, so no other thread may be
    /// changing that.
    pub fn spawn<const N: usize>(self, arguments: [&CStr; N]) -> Result<Job> {
        #[repr(C)]
        struct Terminated<const N: usize>([*const c_char; N], *const c_char);

        let list = Terminated(arguments.map(CStr::as_ptr), null());
        // SAFETY: the list has its null.
        unsafe { self.spawn_inheriting((&raw const list).cast()) }
    }

    /// Does what [`spawn`](Self::spawn) does, with a choice of environment, directory and descriptors.
    ///
    /// # Safety
    ///
    /// The command's lists are null, or as it describes them. No other thread is changing the
    /// caller's environment.
    pub unsafe fn spawn_raw(self, command: &RawCommand) -> Result<Job> {
        // SAFETY: the caller vouches for the command.
        let spawned =
            backend::without_cancellation(|| unsafe { system::Job::spawn(command, self) });
        spawned.map(|job| Job::new(job, self))
    }

    /// # Safety
    ///
    /// `arguments` is a list of C strings that ends with null.
    #[cfg(not(all(feature = "std", jobs = "unix")))]
    pub(super) unsafe fn spawn_inheriting(self, arguments: *const *const c_char) -> Result<Job> {
        let command =
            RawCommand { arguments, environment: null(), directory: None, stdio: [-1; 3] };
        // SAFETY: the caller vouches for the one list.
        unsafe { self.spawn_raw(&command) }
    }
}

impl From<Placement> for Options {
    fn from(placement: Placement) -> Self {
        Self::new().placement(placement)
    }
}
