//! A job in the standard library's terms.

use super::{Job, Placement, system};
use std::io;
use std::process::{ChildStderr, ChildStdin, ChildStdout, Command};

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
}
