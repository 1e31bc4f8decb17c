//! Running a command, with a time limit.

use rustix::process::{Pid, Signal, kill_process_group};
use std::fs::File;
use std::io::{Read, Seek};
use std::os::unix::process::CommandExt;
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
}

impl fmt::Display for Ran {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}\n{}{}", self.command, self.status, self.stdout, self.stderr)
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
        self.stdin(Stdio::null()).process_group(0);
        self.stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
        let mut child = self.spawn().unwrap_or_else(|error| panic!("{command}: {error}"));

        let (group, (finished, deadline)) = (Pid::from_child(&child), mpsc::channel::<()>());
        thread::spawn(move || {
            if deadline.recv_timeout(TIME_LIMIT) == Err(mpsc::RecvTimeoutError::Timeout) {
                let _ = kill_process_group(group, Signal::KILL);
            }
        });
        let status = child.wait().unwrap();
        drop(finished);
        Ran { command, pid: child.id(), status, stdout: contents(stdout), stderr: contents(stderr) }
    }
}
