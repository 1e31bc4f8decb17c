//! Running a command, with a time limit.

use super::script::FAILURES;
use rustix::process::{Pid, Signal, kill_process_group};
use std::fs::File;
use std::io::{Read, Seek};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::time::Duration;
use std::{fmt, thread};

const TIME_LIMIT: Duration = Duration::from_secs(900);

pub struct Ran {
    command: String,
    pub pid: u32,
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
    /// What failed inside a script.
    failures: String,
}

impl fmt::Display for Ran {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { command, status, stdout, stderr, failures, .. } = self;
        write!(f, "{command}\n{status}\n{stdout}{stderr}{failures}")
    }
}

fn contents(mut file: File) -> String {
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

pub trait Run {
    fn run(&mut self) -> Ran;

    #[track_caller]
    fn succeeds(&mut self) -> Ran {
        let ran = self.run();
        assert!(ran.status.success(), "{ran}");
        ran.stdout.lines().filter(|line| line.starts_with("SKIPPED")).for_each(super::skip);
        ran
    }

    /// The command prints nothing but one line on stderr, which has each of `words`.
    #[track_caller]
    fn refuses(&mut self, status: i32, words: &[&str]) {
        let ran = self.run();
        assert_eq!((ran.status.code(), ran.stderr.lines().count()), (Some(status), 1), "{ran}");
        assert!(
            ran.stdout.is_empty() && words.iter().all(|word| ran.stderr.contains(word)),
            "{ran}"
        );
    }
}

impl Run for Command {
    fn run(&mut self) -> Ran {
        let command = format!("{self:?}");
        let [stdout, stderr] = [(); 2].map(|()| tempfile::tempfile().unwrap());
        let failures = tempfile::NamedTempFile::new().unwrap();
        if self.get_envs().any(|(name, _)| name == FAILURES) {
            self.env(FAILURES, failures.path());
        }
        self.stdin(Stdio::null()).process_group(0);
        self.stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
        let mut child = self.spawn().unwrap_or_else(|error| panic!("{command}: {error}"));

        let (group, (finished, deadline)) = (Pid::from_child(&child), mpsc::channel::<()>());
        thread::spawn(move || {
            if deadline.recv_timeout(TIME_LIMIT) == Err(mpsc::RecvTimeoutError::Timeout) {
                let _ = kill_process_group(group, Signal::KILL);
            }
        });
        let mut status = child.wait().unwrap();
        drop(finished);
        let [stdout, stderr, failures] = [stdout, stderr, failures.into_file()].map(contents);
        if status.success() && !failures.is_empty() {
            status = ExitStatus::from_raw(1 << 8);
        }
        Ran { command, pid: child.id(), status, stdout, stderr, failures }
    }
}
