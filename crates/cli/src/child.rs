//! Running a program that we have to outlive, as if we had become it.

use std::ffi::{c_int, c_void};
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::os::fd::{FromRawFd, OwnedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};
use std::{mem, ptr};

static CHILD: AtomicI32 = AtomicI32::new(0);

extern "C" fn forward(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    // SAFETY: the kernel passes a valid `info`, and `kill` is async-signal-safe.
    unsafe {
        // What the terminal sends has reached the child already.
        if (*info).si_pid() != 0 && CHILD.load(Relaxed) > 0 {
            libc::kill(CHILD.load(Relaxed), signal);
        }
    }
}

/// Installs `action`, or with `None` only asks.
fn handle(signal: c_int, action: Option<&libc::sigaction>) -> libc::sigaction {
    // SAFETY: zeroes are a valid action, and both pointers are valid or null.
    unsafe {
        let mut old = mem::zeroed();
        libc::sigaction(signal, action.map_or(ptr::null(), ptr::from_ref), &mut old);
        old
    }
}

/// Waits for `command`, and passes on the signals that were meant for it.
fn supervise(mut command: Command, meanwhile: impl FnOnce()) -> io::Result<ExitStatus> {
    let sigpipe = handle(libc::SIGPIPE, None);
    if sigpipe.sa_sigaction == libc::SIG_IGN {
        // SAFETY: `sigaction` is async-signal-safe. Rust would give the child the default.
        unsafe { command.pre_exec(move || Ok(_ = handle(libc::SIGPIPE, Some(&sigpipe)))) };
    }
    let mut child = command.spawn()?;
    // It holds our copy of the child's end of any pipe.
    drop(command);
    CHILD.store(child.id() as i32, Relaxed);
    let before = [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM].map(|signal| {
        let mut action = handle(signal, None);
        action.sa_sigaction = forward as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART;
        (signal, handle(signal, Some(&action)))
    });
    meanwhile();
    let status = child.wait();
    for (signal, action) in before {
        handle(signal, Some(&action));
    }
    status
}

pub fn run(command: Command) -> io::Result<ExitStatus> {
    supervise(command, || ())
}

/// A run whose standard error has been held back.
pub struct Held {
    pub status: ExitStatus,
    pub stderr: Vec<u8>,
}

/// If our standard error is a terminal then so is the command's, so that it keeps its colours.
pub fn hold(mut command: Command) -> io::Result<Held> {
    let (reader, writer) = match io::stderr().is_terminal().then(pseudo_terminal).flatten() {
        Some(ends) => ends,
        None => io::pipe().map(|(reader, writer)| (reader.into(), writer.into()))?,
    };
    command.stderr(writer);
    let mut stderr = Vec::new();
    // A pseudo-terminal ends with an error, not with the end of a file.
    let status = supervise(command, || _ = File::from(reader).read_to_end(&mut stderr))?;
    Ok(Held { status, stderr })
}

impl Held {
    pub fn release(self) -> ExitStatus {
        let _ = io::Write::write_all(&mut io::stderr(), &self.stderr);
        self.status
    }
}

/// The master and the slave of one that is as wide as standard error, and changes no byte.
fn pseudo_terminal() -> Option<(OwnedFd, OwnedFd)> {
    // SAFETY: each call gets valid pointers or null, and the two descriptors are new.
    unsafe {
        let (mut modes, mut size): (libc::termios, libc::winsize) = mem::zeroed();
        libc::tcgetattr(libc::STDERR_FILENO, &mut modes);
        libc::ioctl(libc::STDERR_FILENO, libc::TIOCGWINSZ, &mut size);
        modes.c_oflag = 0;
        let (mut master, mut slave) = (0, 0);
        if libc::openpty(&mut master, &mut slave, ptr::null_mut(), &raw mut modes, &raw mut size)
            != 0
        {
            return None;
        }
        let own =
            |fd| (libc::fcntl(fd, libc::F_SETFD, libc::FD_CLOEXEC), OwnedFd::from_raw_fd(fd)).1;
        Some((own(master), own(slave)))
    }
}

/// The status to exit with. If a signal ended the child, it ends us too.
pub fn follow(status: ExitStatus) -> i32 {
    let Some(signal) = status.signal() else { return status.code().unwrap_or(1) };
    // SAFETY: takes only numbers, and one valid limit.
    unsafe {
        libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
    128 + signal
}
