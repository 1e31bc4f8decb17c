//! A job in the standard library's terms.

use super::{Job, Options, Placement, system};
use core::ffi::c_char;
use core::time::Duration;
use std::ffi::{CString, NulError, OsStr};
use std::io;
use std::process::{ChildStderr, ChildStdin, ChildStdout, Command, ExitStatus};
use std::vec::Vec;

/// The caller's end of each stream that the command had as `Stdio::piped()`.
#[derive(Debug, Default)]
#[allow(missing_docs)]
pub struct Pipes {
    pub stdin: Option<ChildStdin>,
    pub stdout: Option<ChildStdout>,
    pub stderr: Option<ChildStderr>,
}

#[cfg(not(jobs = "unsupported"))]
impl Pipes {
    pub(super) fn of(child: std::process::Child) -> Self {
        Self { stdin: child.stdin, stdout: child.stdout, stderr: child.stderr }
    }
}

/// C strings, with the list of them that C takes.
struct CList {
    _strings: Vec<CString>,
    pointers: Vec<*const c_char>,
}

impl CList {
    fn of(texts: impl Iterator<Item = impl AsRef<OsStr>>) -> Result<Self, NulError> {
        let strings = texts.map(|text| CString::new(text.as_ref().as_encoded_bytes()));
        let strings: Vec<CString> = strings.collect::<Result<_, _>>()?;
        let pointers =
            strings.iter().map(|each| each.as_ptr()).chain([core::ptr::null()]).collect();
        Ok(Self { _strings: strings, pointers })
    }
}

/// These need the `std` feature.
impl Options {
    /// Runs `command` as the leader of a new group. On Windows its creation flags are replaced, and
    /// a batch file is refused.
    pub fn start(self, command: Command) -> io::Result<(Job, Pipes)> {
        system::Job::start(command, self).map(|(job, pipes)| (Job::new(job, self), pipes))
    }

    /// Does what [`spawn`](Self::spawn) does, with arguments that are known only at run time.
    pub fn spawn_args(
        self,
        arguments: impl IntoIterator<Item = impl AsRef<OsStr>>,
    ) -> io::Result<Job> {
        let arguments = CList::of(arguments.into_iter())?;
        // SAFETY: the list has its null, and the strings outlive the call.
        Ok(unsafe { self.spawn_inheriting(arguments.pointers.as_ptr()) }?)
    }

    /// Copies the environment first, under the lock that `std::env::set_var` takes.
    ///
    /// # Safety
    ///
    /// `arguments` is a list of C strings that ends with null.
    #[cfg(jobs = "unix")]
    pub(super) unsafe fn spawn_inheriting(
        self,
        arguments: *const *const c_char,
    ) -> crate::Result<Job> {
        let settings = std::env::vars_os().map(|(name, value)| [name, value].join(OsStr::new("=")));
        let variables = CList::of(settings).or(Err(crate::Error::EINVAL))?;
        let environment = variables.pointers.as_ptr();
        let command = super::RawCommand { arguments, environment, directory: None, stdio: [-1; 3] };
        // SAFETY: the caller vouches for one list, and the other outlives the call.
        unsafe { Self { has_the_callers_path: true, ..self }.spawn_raw(&command) }
    }
}

/// These need the `std` feature.
impl Job {
    /// [`Options::start`], with the placement and [`Options::keep_ignored`] chosen. So the job
    /// inherits signals as a `Command` does.
    pub fn start(command: Command, placement: Placement) -> io::Result<(Self, Pipes)> {
        Options::from(placement).keep_ignored(true).start(command)
    }

    /// [`Options::start`], with [`Options::own_terminal`] and [`Options::keep_ignored`] chosen.
    pub fn start_on_terminal(command: Command) -> io::Result<(Self, Pipes)> {
        Options::new().own_terminal().keep_ignored(true).start(command)
    }

    /// [`Options::spawn_args`], with only the placement chosen.
    pub fn spawn_args(
        arguments: impl IntoIterator<Item = impl AsRef<OsStr>>,
        placement: Placement,
    ) -> io::Result<Self> {
        Options::from(placement).spawn_args(arguments)
    }

    /// Waits for the leader, and gives its status.
    pub fn exit_status(&self) -> io::Result<ExitStatus> {
        Ok(system::exit_status(self.wait(None)?))
    }

    /// Waits for the leader for at most `timeout`, which may be zero. Gives `None` if it still runs.
    pub fn exit_status_within(&self, timeout: Duration) -> io::Result<Option<ExitStatus>> {
        match self.wait(Some(timeout)).map_err(io::Error::from) {
            Ok(status) => Ok(Some(system::exit_status(status))),
            Err(error) if error.kind() == io::ErrorKind::TimedOut => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// A descriptor that is readable once the leader has exited. tokio's `AsyncFd` can wait on it.
    #[cfg(unix)]
    pub fn descriptor(&self) -> io::Result<std::os::fd::BorrowedFd<'_>> {
        let fd = self.raw_descriptor()? as std::os::fd::RawFd;
        // SAFETY: the job keeps it open until it is dropped.
        Ok(unsafe { std::os::fd::BorrowedFd::borrow_raw(fd) })
    }

    /// A handle that is signalled once the leader has exited.
    #[cfg(windows)]
    pub fn descriptor(&self) -> io::Result<std::os::windows::io::BorrowedHandle<'_>> {
        let handle = self.raw_descriptor()? as std::os::windows::io::RawHandle;
        // SAFETY: the job keeps it open until it is dropped.
        Ok(unsafe { std::os::windows::io::BorrowedHandle::borrow_raw(handle) })
    }
}

#[cfg(all(test, jobs = "unix"))]
mod tests {
    use super::*;

    #[test]
    fn spawn_args_puts_the_job_in_its_place() {
        for (placement, leads_a_session) in [(Placement::Group, false), (Placement::Session, true)]
        {
            let job = Job::spawn_args(["sleep", "600"], placement).unwrap();
            let is_in_ours = crate::getsid(job.id()) == crate::getsid(0);
            job.end(Duration::ZERO).unwrap();
            assert_eq!(is_in_ours, !leads_a_session);
        }
    }
}
