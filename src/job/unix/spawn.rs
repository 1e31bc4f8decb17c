//! Starts the leader. `posix_spawn` cannot serve: most have no way to give a child its directory,
//! its session or the terminal.

use super::descriptor::Descriptor;
use super::leader::Leader;
use super::processes::Handle;
use super::program;
use super::terminal::Terminal;
use crate::backend::{self, Signals};
use crate::c_runtime::{checked, errno, set_errno};
use crate::job::{Placement, RawCommand};
use crate::{Error, Pid, Result};
use core::ffi::{CStr, c_int};
use core::mem::MaybeUninit;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicI32, Ordering::Relaxed};

const LAST_SIGNAL: c_int = if cfg!(target_os = "freebsd") { 128 } else { 64 };
/// What `Plan::error` still holds if the child has a memory of its own.
const UNTOUCHED: c_int = -1;

/// All that the child needs. It may share our memory, so it makes only system calls.
struct Plan<'a> {
    command: &'a RawCommand<'a>,
    placement: Placement,
    terminal: Option<c_int>,
    search_path: &'a CStr,
    /// The child writes its error here. A successful exec closes it.
    pipe: c_int,
    /// It stores that error here too, or else 0, so we need not read the pipe if we share memory.
    error: AtomicI32,
}

/// Before we open any descriptor, which a bad one might then be taken for.
///
/// # Safety
///
/// As for `Job::spawn_raw`.
#[inline]
pub unsafe fn check(command: &RawCommand) -> Result<()> {
    // SAFETY: a list has at least its null.
    if command.arguments.is_null() || unsafe { *command.arguments }.is_null() {
        return Err(Error::EINVAL);
    }
    for &fd in &command.stdio {
        // SAFETY: takes only numbers.
        checked(|| if fd == -1 { 0 } else { unsafe { libc::fcntl(fd, libc::F_GETFD) } })?;
    }
    Ok(())
}

/// # Safety
///
/// As above, and the command has been checked.
#[inline]
pub unsafe fn run(
    command: &RawCommand,
    placement: Placement,
    terminal: Option<&Terminal>,
) -> Result<Leader> {
    let (reader, writer) = Descriptor::pipe()?;
    let terminal = terminal.and_then(Terminal::offered);
    let plan = Plan {
        command,
        placement,
        terminal,
        search_path: program::search_path(),
        pipe: writer.0,
        error: AtomicI32::new(UNTOUCHED),
    };

    // None of the caller's handlers may run in the child, which may also change our `errno`.
    let saved = errno();
    let leader = backend::with_blocked(Signals::All, || start(&plan));
    set_errno(saved);
    let leader = leader?;
    drop(writer);
    let mut report = [0; size_of::<c_int>()];
    let error = match plan.error.load(Relaxed) {
        UNTOUCHED => reader.read(&mut report).map_or(0, |_| c_int::from_ne_bytes(report)),
        error => error,
    };
    if error == 0 {
        return Ok(leader);
    }
    leader.reap(0);
    Err(Error::from_raw_os_error(error))
}

/// The child borrows our memory until it calls exec, so the caller's size costs nothing.
#[cfg(backend = "linux")]
#[inline]
fn start(plan: &Plan) -> Result<Leader> {
    const CLONE_PIDFD: c_int = 0x1000;

    #[inline]
    extern "C" fn enter(plan: *mut core::ffi::c_void) -> c_int {
        // SAFETY: it is the plan below, and its owner is waiting.
        become_the_job(unsafe { &*plan.cast() })
    }

    let (mut stack, mut pidfd) = (MaybeUninit::<[u128; 2048]>::uninit(), -1);
    let top = stack.as_mut_ptr().wrapping_add(1).map_addr(|address| address & !15);
    let mut clone = |more: c_int| {
        let flags = libc::CLONE_VM | libc::CLONE_VFORK | libc::SIGCHLD | more;
        // SAFETY: the child has that stack to itself, and we sleep until it has done with it.
        checked(|| unsafe {
            libc::clone(
                enter,
                top.cast(),
                flags,
                core::ptr::from_ref(plan).cast_mut().cast(),
                &raw mut pidfd,
            )
        })
    };
    // An old kernel ignores the flag, and an emulator refuses it.
    let id: Pid = clone(if Handle::MAY_USE_PIDFD { CLONE_PIDFD } else { 0 })
        .or_else(|error| if error == Error::EINVAL { clone(0) } else { Err(error) })?;
    Ok(Leader::new(id, Handle::with_pidfd(id, (pidfd >= 0).then(|| Descriptor(pidfd)))))
}

#[cfg(not(backend = "linux"))]
#[inline]
fn start(plan: &Plan) -> Result<Leader> {
    // SAFETY: the child makes only async-signal-safe calls.
    match checked(|| unsafe { libc::fork() } as Pid)? {
        0 => become_the_job(plan),
        id => Ok(Leader::new(id, Handle::open(id))),
    }
}

#[inline]
fn become_the_job(plan: &Plan) -> ! {
    plan.error.store(0, Relaxed);
    let code = match prepare(plan) {
        // SAFETY: the caller of `run` vouched for the command.
        Ok(()) => unsafe { program::execute(plan.command, plan.search_path) },
        Err(error) => error.raw_os_error(),
    };
    plan.error.store(code, Relaxed);
    // SAFETY: the call reads one number.
    unsafe {
        libc::write(plan.pipe, (&raw const code).cast(), size_of::<c_int>());
        libc::_exit(127)
    }
}

/// For a new child. `terminal` is one that it is to have.
#[inline]
pub fn take_place(placement: Placement, terminal: Option<c_int>) -> Result<()> {
    if placement == Placement::Session {
        return crate::setsid().map(drop);
    }
    crate::setpgid(0, 0)?;
    // The terminal may have hung up, which is no reason not to run.
    let _ = terminal.map(|fd| crate::set_foreground(fd, backend::getpid()?));
    Ok(())
}

#[inline]
fn prepare(plan: &Plan) -> Result<()> {
    take_place(plan.placement, plan.terminal)?;
    redirect(&plan.command.stdio)?;
    if let Some(directory) = plan.command.directory {
        // SAFETY: the path is a C string.
        checked(|| unsafe { libc::chdir(directory.as_ptr()) })?;
    }
    reset_signals()
}

#[inline]
fn redirect(stdio: &[c_int; 3]) -> Result<()> {
    // One of the three may be wanted in another's place, so each is first copied out of the way.
    let mut copies = [const { None }; 3];
    for (target, copy) in copies.iter_mut().enumerate() {
        if let Some(&fd @ 0..) = stdio.get(target) {
            *copy = Some(Descriptor::copy_of(fd)?);
        }
    }
    for (target, copy) in copies.iter().enumerate() {
        if let Some(copy) = copy {
            // SAFETY: takes only numbers.
            checked(|| unsafe { libc::dup2(copy.0, target as c_int) })?;
        }
    }
    Ok(())
}

/// Leaves every signal unblocked and at its default.
#[inline]
fn reset_signals() -> Result<()> {
    let default = MaybeUninit::<libc::sigaction>::zeroed();
    let mut none = MaybeUninit::<libc::sigset_t>::zeroed();
    // SAFETY: zeroes are the default action, and the set is made before it is read.
    unsafe {
        for signal in 1..LAST_SIGNAL + 1 {
            libc::sigaction(signal, default.as_ptr(), null_mut());
        }
        libc::sigemptyset(none.as_mut_ptr());
        checked(|| libc::sigprocmask(libc::SIG_SETMASK, none.as_ptr(), null_mut())).map(drop)
    }
}
