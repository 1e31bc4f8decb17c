//! Runs a command as a foreground job: in its own group, with the terminal if we have it.
//!
//!     cargo run --features std --example launcher -- vi

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, exit};
use std::{env, io};

const TERMINAL: i32 = 0;

fn main() -> io::Result<()> {
    let mut words = env::args_os().skip(1);
    let Some(program) = words.next() else {
        eprintln!("usage: launcher COMMAND [ARGUMENTS...]");
        exit(2);
    };
    let ours = pgrp::getpgrp()?;
    let in_foreground = pgrp::tcgetpgrp(TERMINAL) == Ok(ours);

    let become_a_job = move || {
        pgrp::ensure_group(0, 0)?;
        if in_foreground {
            pgrp::set_foreground(TERMINAL, pgrp::getpgrp()?)?;
        }
        Ok(())
    };
    let mut job = Command::new(&program);
    // SAFETY: pgrp's functions are async-signal-safe.
    let status = unsafe { job.pre_exec(become_a_job) }.args(words).status();

    // We are in the background now, where a plain tcsetpgrp would stop us.
    if in_foreground {
        pgrp::set_foreground(TERMINAL, ours)?;
    }
    let status = status.unwrap_or_else(|error| {
        eprintln!("{}: {error}", program.display());
        exit(127)
    });
    exit(status.code().unwrap_or(128 + status.signal().unwrap_or(0)))
}
