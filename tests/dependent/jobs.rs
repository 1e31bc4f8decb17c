//! The `std` feature's jobs, as a dependent uses them on Unix and on Windows. With an argument, this
//! program is the job. tests/suite/bindings.rs builds and runs it.

use pgrp::job::{Job, Options, Placement};
use std::io::{ErrorKind, Read};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, io, process};

const KILL: i32 = 9;

fn this_program(role: &str) -> io::Result<Command> {
    let mut command = Command::new(env::current_exe()?);
    command.arg(role).stdin(Stdio::piped()).stdout(Stdio::piped());
    Ok(command)
}

fn arguments_may_be_known_only_at_run_time() -> io::Result<()> {
    let job =
        Job::spawn_args([env::current_exe()?.into_os_string(), "exits".into()], Placement::Group)?;
    assert_eq!(job.exit_status()?.code(), Some(3));
    for (arguments, kind) in [
        (&[][..], ErrorKind::InvalidInput),
        (&["a\0b"], ErrorKind::InvalidInput),
        (&["no-such-command"], ErrorKind::NotFound),
    ] {
        assert_eq!(Job::spawn_args(arguments, Placement::Group).unwrap_err().kind(), kind);
    }
    Ok(())
}

fn a_command_is_waited_for_and_ended() -> io::Result<()> {
    let (job, pipes) = Job::start(this_program("waits")?, Placement::Session)?;
    let mut output = pipes.stdout.unwrap();
    output.read_exact(&mut [0])?;
    assert_eq!(job.exit_status_within(Duration::ZERO)?, None);
    job.descriptor()?.try_clone_to_owned()?;
    job.ask_to_end(KILL)?;
    assert!(
        job.exit_status_within(Duration::from_secs(60))?.is_some_and(|status| !status.success())
    );
    job.end(Duration::ZERO)?;
    assert_eq!(output.read(&mut [0])?, 0);
    Ok(())
}

#[cfg(unix)]
fn every_way_to_start_takes_its_options() -> io::Result<()> {
    use std::os::unix::process::ExitStatusExt;
    const SIGPIPE: i32 = 13;

    let program = env::current_exe()?.into_os_string();
    for (placement, code) in [(Placement::Group, 4), (Placement::Session, 5)] {
        let job = Job::spawn_args([program.clone(), "tells its place".into()], placement)?;
        assert_eq!(job.exit_status()?.code(), Some(code));
        let (job, _) = Options::from(placement).start(this_program("tells its place")?)?;
        assert_eq!(job.exit_status()?.code(), Some(code));
    }
    // A Rust program ignores SIGPIPE.
    for (keeps, signal) in [(false, Some(SIGPIPE)), (true, None)] {
        let job = Options::new().keep_ignored(keeps).spawn_args(["sh", "-c", "kill -PIPE $$"])?;
        assert_eq!(job.exit_status()?.signal(), signal);
    }
    Ok(())
}

#[cfg(unix)]
fn another_thread_may_change_the_environment() -> io::Result<()> {
    let spawner = std::thread::spawn(|| {
        for _ in 0..100 {
            assert!(Job::spawn_args(["true"], Placement::Group)?.exit_status()?.success());
            assert!(Job::spawn([c"true"], Placement::Group)?.exit_status()?.success());
        }
        Ok(())
    });
    while !spawner.is_finished() {
        let names = || (0..300).map(|number| format!("VARIABLE_{number}"));
        // SAFETY: the other thread reads the environment only through the standard library.
        unsafe {
            names().for_each(|name| env::set_var(name, "value"));
            names().for_each(|name| env::remove_var(name));
        }
    }
    spawner.join().unwrap()
}

/// This is a job on a terminal of its own. It lends that to a second job, and takes it back.
#[cfg(unix)]
fn lend_the_terminal() -> io::Result<()> {
    let (job, _pipes) = Job::start(this_program("waits")?, Placement::Group)?;
    pgrp::fd::tcsetpgrp(io::stdin(), job.id())?;
    assert_eq!(pgrp::fd::tcgetpgrp(io::stdin())?, job.id());
    pgrp::fd::set_foreground(io::stdin(), pgrp::getpgrp()?)?;
    assert_eq!(pgrp::fd::tcgetpgrp(io::stdin())?, process::id() as i32);
    Ok(job.end(Duration::ZERO)?)
}

#[cfg(unix)]
fn a_job_on_its_own_terminal_can_lend_it() -> io::Result<()> {
    use std::os::fd::{FromRawFd, OwnedFd};
    use std::ptr::null_mut;
    #[link(name = "util")]
    unsafe extern "C" {
        fn openpty(master: &mut i32, slave: &mut i32, _: *mut u8, _: *mut u8, _: *mut u8) -> i32;
    }

    let (mut master, mut slave) = (-1, -1);
    // SAFETY: the call makes two descriptors, and its other arguments may be null.
    let (_master, slave) = unsafe {
        assert_eq!(openpty(&mut master, &mut slave, null_mut(), null_mut(), null_mut()), 0);
        (OwnedFd::from_raw_fd(master), OwnedFd::from_raw_fd(slave))
    };
    let mut command = this_program("lends its terminal")?;
    command.stdin(slave);
    let (job, _pipes) = Options::new().own_terminal().start(command)?;
    assert!(job.exit_status_within(Duration::from_secs(60))?.is_some_and(|it| it.success()));
    Ok(())
}

fn dropping_can_end_a_job() -> io::Result<()> {
    let (job, pipes) = Options::new().end_on_drop(Duration::ZERO).start(this_program("waits")?)?;
    let mut output = pipes.stdout.unwrap();
    output.read_exact(&mut [0])?;
    assert_eq!(job.processes(&mut [])?, 1);
    drop(job);
    assert_eq!(output.read(&mut [0])?, 0);
    Ok(())
}

fn bad_input_is_refused() -> io::Result<()> {
    let error = Job::start_on_terminal(this_program("waits")?).unwrap_err();
    if cfg!(windows) {
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        let error = Job::start(Command::new("task.BAT. "), Placement::Group).unwrap_err();
        assert!(error.to_string().ends_with("(os error 8)"), "{error}");
    } else {
        const ENOTTY: i32 = 25;
        assert_eq!(error.raw_os_error(), Some(ENOTTY));
    }
    Ok(())
}

fn main() -> io::Result<()> {
    match env::args().nth(1).as_deref() {
        Some("exits") => process::exit(3),
        Some("tells its place") => process::exit(4 + i32::from(pgrp::getsid(0) == pgrp::getpgrp())),
        #[cfg(unix)]
        Some("lends its terminal") => lend_the_terminal(),
        Some(_) => {
            println!();
            io::stdin().read(&mut [0]).map(drop)
        }
        None => {
            arguments_may_be_known_only_at_run_time()?;
            a_command_is_waited_for_and_ended()?;
            #[cfg(unix)]
            {
                every_way_to_start_takes_its_options()?;
                a_job_on_its_own_terminal_can_lend_it()?;
                another_thread_may_change_the_environment()?;
            }
            dropping_can_end_a_job()?;
            bad_input_is_refused()
        }
    }
}
