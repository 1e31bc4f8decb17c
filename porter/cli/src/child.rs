//! Running a program that we have to outlive, as if we had become it.

use std::ffi::{c_int, c_void};
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::os::fd::{FromRawFd, OwnedFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus, Output, Stdio};
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};
use std::{mem, ptr};

/// The signals that ask a program to end.
const ENDING: [c_int; 4] = [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM];

static CHILD: AtomicI32 = AtomicI32::new(0);
/// The last of them to have come, or 0.
static RECEIVED: AtomicI32 = AtomicI32::new(0);

extern "C" fn forward(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    RECEIVED.store(signal, Relaxed);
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

fn is_ignored(signal: c_int) -> bool {
    handle(signal, None).sa_sigaction == libc::SIG_IGN
}

/// A signal's former action, which comes back when this is dropped.
struct Replaced(c_int, libc::sigaction);

impl Replaced {
    fn new(signal: c_int, handler: libc::sighandler_t) -> Self {
        let mut action = handle(signal, None);
        action.sa_sigaction = handler;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART;
        Self(signal, handle(signal, Some(&action)))
    }
}

impl Drop for Replaced {
    fn drop(&mut self) {
        handle(self.0, Some(&self.1));
    }
}

fn catch_ending_signals() -> Vec<Replaced> {
    let heeded = ENDING.into_iter().filter(|&signal| !is_ignored(signal));
    heeded.map(|signal| Replaced::new(signal, forward as *const () as usize)).collect()
}

/// While it lasts, a signal ends only the child, and no other starts. So there is time to remove
/// what must not be left. The signal ends us when this is dropped.
pub struct Deferral(Vec<Replaced>);

pub fn defer_signals() -> Deferral {
    Deferral(catch_ending_signals())
}

impl Drop for Deferral {
    fn drop(&mut self) {
        self.0.clear();
        // SAFETY: takes only a number, for which 0 is no signal.
        unsafe { libc::raise(RECEIVED.load(Relaxed)) };
    }
}

/// Starts `command`, and passes on the signals that were meant for it while `wait` runs.
fn supervise<T>(mut command: Command, wait: impl FnOnce(Child) -> io::Result<T>) -> io::Result<T> {
    // The child is to inherit these, but Rust resets the first, and we must reset the second.
    for signal in [libc::SIGPIPE, libc::SIGCHLD].into_iter().filter(|&signal| is_ignored(signal)) {
        // SAFETY: `signal` is async-signal-safe.
        unsafe { command.pre_exec(move || Ok(_ = libc::signal(signal, libc::SIG_IGN))) };
    }
    let _keeps_statuses = Replaced::new(libc::SIGCHLD, libc::SIG_DFL);
    let _forwards = catch_ending_signals();
    if RECEIVED.load(Relaxed) != 0 {
        return Err(io::ErrorKind::Interrupted.into());
    }
    let child = command.spawn()?;
    // It holds our copy of the child's end of any pipe.
    drop(command);
    CHILD.store(child.id() as i32, Relaxed);
    // SAFETY: takes only numbers. This is a signal that came during the spawn, or else 0.
    unsafe { libc::kill(child.id() as i32, RECEIVED.load(Relaxed)) };
    let outcome = wait(child);
    CHILD.store(0, Relaxed);
    outcome
}

pub fn run(command: Command) -> io::Result<ExitStatus> {
    supervise(command, |mut child| child.wait())
}

/// Takes all that the command prints. What a signal has cut short is no answer.
pub fn capture(mut command: Command) -> io::Result<Output> {
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let output = supervise(command, Child::wait_with_output)?;
    match (RECEIVED.load(Relaxed), output.status.signal()) {
        (0, None) => Ok(output),
        _ => Err(io::ErrorKind::Interrupted.into()),
    }
}

/// A run whose standard error has been held back.
pub struct BufferedRun {
    pub status: ExitStatus,
    pub stderr: Vec<u8>,
}

/// Runs a command, and keeps what it writes to standard error. If ours is a terminal then so is
/// the command's, so that it keeps its colours.
pub fn run_buffered(mut command: Command) -> io::Result<BufferedRun> {
    let (reader, writer) = match io::stderr().is_terminal().then(pseudo_terminal).flatten() {
        Some(ends) => ends,
        None => io::pipe().map(|(reader, writer)| (reader.into(), writer.into()))?,
    };
    command.stderr(writer);
    let mut stderr = Vec::new();
    // A pseudo-terminal ends with an error, not with the end of a file.
    let status = supervise(command, |mut child| {
        let _ = File::from(reader).read_to_end(&mut stderr);
        child.wait()
    })?;
    Ok(BufferedRun { status, stderr })
}

impl BufferedRun {
    /// Passes on what it wrote to standard error, and returns its status.
    pub fn show_diagnostics(self) -> ExitStatus {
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
        let own = |fd| {
            libc::fcntl(fd, libc::F_SETFD, libc::FD_CLOEXEC);
            OwnedFd::from_raw_fd(fd)
        };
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
