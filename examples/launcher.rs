//! Runs a command as a foreground job: in its own group, with the terminal if we have it.
//! ^Z stops both, and `bg` and `fg` then work as they do for any other program.
//!
//!     cargo run --features std --example launcher -- vi

use pgrp::job::{Job, Placement};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus, exit};
use std::{env, io};

fn main() -> io::Result<()> {
    let mut words = env::args_os().skip(1);
    let Some(program) = words.next() else {
        eprintln!("usage: launcher COMMAND [ARGUMENTS...]");
        exit(2);
    };
    let mut command = Command::new(&program);
    command.args(words);
    let (job, _pipes) = Job::start(command, Placement::Foreground).unwrap_or_else(|error| {
        eprintln!("{}: {error}", program.to_string_lossy());
        exit(127)
    });
    let status = ExitStatus::from_raw(job.wait(None)?);
    exit(status.code().unwrap_or(128 + status.signal().unwrap_or(0)))
}
