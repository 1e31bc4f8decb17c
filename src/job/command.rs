//! A job from the standard library's `Command`.

use super::{Job, Placement, system};
use std::io;
use std::process::{Child, ChildStderr, ChildStdin, ChildStdout, Command};

/// The caller's end of each stream that the command had as `Stdio::piped()`.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Pipes {
    pub stdin: Option<ChildStdin>,
    pub stdout: Option<ChildStdout>,
    pub stderr: Option<ChildStderr>,
}

impl Job {
    /// Runs `command` as the leader of a new group. It inherits signals as a `Command` does.
    #[cfg_attr(not(jobs), allow(unreachable_code, unused_variables))]
    pub fn start(command: Command, placement: Placement) -> io::Result<(Self, Pipes)> {
        let (job, Child { stdin, stdout, stderr, .. }) = system::Job::start(command, placement)?;
        let pipes = Pipes { stdin, stdout, stderr };
        Ok((Self(job), pipes))
    }
}
