//! A job in the standard library's terms.

use super::{Job, Place, Placement, RawCommand, system};
use core::time::Duration;
use std::ffi::{CString, OsStr};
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

impl Job {
    /// Runs `command` as the leader of a new group. It inherits signals as a `Command` does. On
    /// Windows its creation flags are replaced, and a batch file is refused.
    pub fn start(command: Command, placement: Placement) -> io::Result<(Self, Pipes)> {
        system::Job::start(command, placement.into()).map(|(job, pipes)| (Self(job), pipes))
    }

    /// Runs `command` as the leader of a new session, whose controlling terminal is the command's
    /// standard input. It is `ENOTTY` if that is no terminal, and `ENOTSUP` on Windows.
    pub fn start_on_terminal(command: Command) -> io::Result<(Self, Pipes)> {
        system::Job::start(command, Place::OwnTerminal).map(|(job, pipes)| (Self(job), pipes))
    }

    /// Does what [`spawn`](Self::spawn) does, with arguments that are known only at run time.
    pub fn spawn_args(
        arguments: impl IntoIterator<Item = impl AsRef<OsStr>>,
        placement: Placement,
    ) -> io::Result<Self> {
        let to_c = |argument: &OsStr| CString::new(argument.as_encoded_bytes());
        let strings: Vec<CString> =
            arguments.into_iter().map(|each| to_c(each.as_ref())).collect::<Result<_, _>>()?;
        let list: Vec<_> =
            strings.iter().map(|each| each.as_ptr()).chain([core::ptr::null()]).collect();
        // SAFETY: the list has its null, and the strings outlive the call.
        Ok(unsafe { Self::spawn_raw(&RawCommand::inheriting(list.as_ptr()), placement) }?)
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
