//! Starts the leader. `posix_spawn` cannot serve: most have no way to give a child its directory,
//! its session or the terminal.

#[cfg_attr(backend = "linux", path = "clone.rs")]
#[cfg_attr(not(backend = "linux"), path = "fork.rs")]
mod birth;
#[cfg_attr(backend = "linux", path = "system_calls.rs")]
#[cfg_attr(not(backend = "linux"), path = "libc_calls.rs")]
mod calls;
mod child;
mod ignored;
mod program;

#[cfg(feature = "std")]
pub use child::settle;

use super::clock::Instant;
use super::errors::is_out_of_descriptors;
use super::files;
use super::handle::Handle;
use super::host::Watch;
use super::waiting;
use crate::backend::{self, Signals};
use crate::c_runtime::{checked, errno, set_errno};
use crate::job::{Options, Placement, RawCommand};
use crate::plumbing::Descriptor;
use crate::{Error, Result};
use child::Plan;
use core::ffi::c_int;
use core::time::Duration;

/// Refuses a bad command. It comes before we open any descriptor, which a bad one might then be
/// taken for.
///
/// # Safety
///
/// As for `Options::spawn_raw`.
pub unsafe fn check(command: &RawCommand, options: Options) -> Result<()> {
    // SAFETY: a list has at least its null.
    if command.arguments.is_null() || unsafe { *command.arguments }.is_null() {
        return Err(Error::EINVAL);
    }
    for fd in command.stdio.into_iter().filter(|&fd| fd != -1) {
        // SAFETY: the call takes only numbers.
        checked(|| unsafe { libc::fcntl(fd, libc::F_GETFD) })?;
    }
    match options.has_its_own_terminal {
        true => check_is_terminal(command.stdio[0].max(libc::STDIN_FILENO)),
        false => Ok(()),
    }
}

fn check_is_terminal(fd: c_int) -> Result<()> {
    // SAFETY: the call takes only a number.
    match checked(|| unsafe { libc::isatty(fd) }) {
        Ok(1) => Ok(()),
        _ => Err(Error::ENOTTY),
    }
}

/// Runs the command. `lent_terminal` is one that the child is to take.
///
/// # Safety
///
/// As for `Options::spawn_raw`, and `check` has accepted the command.
pub unsafe fn run(
    command: &RawCommand,
    options: Options,
    lent_terminal: Option<c_int>,
) -> Result<Handle> {
    // SAFETY: the caller vouches for the command.
    let paths = unsafe { program::paths_to_try(command, options) }?;
    let (reader, writer) = match files::pipe() {
        Ok((reader, writer)) => (Some(reader), Some(writer)),
        Err(error) if birth::SHARES_MEMORY && is_out_of_descriptors(error) => (None, None),
        Err(error) => return Err(error),
    };
    let plan =
        Plan::new(command, &paths, options, lent_terminal, writer.as_ref().map(Descriptor::raw));

    // None of the caller's handlers may run in the child, which may also change our `errno`.
    let saved = errno();
    // SAFETY: the caller vouches for the plan's command, and all signals are blocked.
    let leader = backend::with_blocked(Signals::All, || unsafe { birth::start(&plan) });
    set_errno(saved);
    let leader = leader?;
    drop(writer);

    let outcome = match (plan.outcome(), reader) {
        (None, Some(reader)) => read_outcome(reader, &leader, options),
        (shared, _) => shared.unwrap_or(Ok(())),
    };
    if outcome.is_err() && leader.is_unreaped() != Ok(false) {
        waiting::reap(leader.id(), 0);
    }
    outcome?;
    // The pipe may have had the last descriptors.
    match leader.exit_event() {
        Err(error) if is_out_of_descriptors(error) && leader.is_unreaped() == Ok(true) => {
            Ok(Handle::new(leader.id(), Watch::open(leader.id())))
        }
        _ => Ok(leader),
    }
}

/// The child writes its error to the pipe, and a successful exec closes that.
fn read_outcome(reader: Descriptor, child: &Handle, options: Options) -> Result<()> {
    let mut code = [0; size_of::<c_int>()];
    match await_the_pipe(&reader, child, options).then(|| files::read(&reader, &mut code)) {
        Some(Ok(1..)) => Err(Error::from_raw_os_error(c_int::from_ne_bytes(code))),
        _ => Ok(()),
    }
}

/// Waits until the child has called exec or failed, and says whether the pipe can then be read. A
/// child that another thread has forked may hold it open.
fn await_the_pipe(reader: &Descriptor, child: &Handle, options: Options) -> bool {
    const GLANCE: Duration = Duration::from_millis(10);

    let is_silent_until = |deadline| files::await_readable(reader.raw(), deadline) == Ok(false);
    while is_silent_until(Instant::now().plus(GLANCE)) {
        if has_called_exec(child, options) || child.has_exited() == Ok(true) {
            return !is_silent_until(Instant::default());
        }
    }
    true
}

/// Only a child in our own session shows that.
fn has_called_exec(child: &Handle, options: Options) -> bool {
    options.placement != Placement::Session && crate::setpgid(child.id(), 0) == Err(Error::EACCES)
}
