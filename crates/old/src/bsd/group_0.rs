//! Group 0. In 4.3BSD only a process in that group gained a terminal by opening one, and its
//! children were in that group too. On Linux every session's leader does, and no one else.
//!
//! So we remember whether the process is in group 0, and make a session only when it opens a terminal.

use crate::linux::process;
use crate::linux::termios::{Command, Exchange, Termios, command, exchange, is_master};
use core::ffi::c_int;
use core::sync::atomic::{AtomicI32, Ordering::Relaxed};
use pgrp::c_runtime::to_c;
use pgrp::linux_syscall::syscall;
use pgrp::plumbing::{Descriptor, with_spare_group};
use pgrp::{Error, Pid, Result};

/// Each fact holds only while the ID beside it does, so a move that we do not see ends it. Both are
/// stored plus one, because an ID can be 0.
struct Standing {
    /// The real group that stands for group 0.
    group: AtomicI32,
    /// The session in which the process has left group 0.
    session: AtomicI32,
}

mod state {
    use super::{AtomicI32, Standing};

    #[unsafe(export_name = "pgrp_old_standing")]
    pub(super) static STANDING: Standing =
        Standing { group: AtomicI32::new(0), session: AtomicI32::new(0) };
}

#[inline]
fn stored(id: Result<Pid>) -> Pid {
    id.map_or(0, |id| id.wrapping_add(1))
}

#[inline]
fn record(is_in_group_0: bool) {
    state::STANDING.group.store(if is_in_group_0 { stored(pgrp::getpgrp()) } else { 0 }, Relaxed);
    state::STANDING.session.store(if is_in_group_0 { 0 } else { stored(pgrp::getsid(0)) }, Relaxed);
}

#[inline]
fn holds(fact: &AtomicI32, id: impl FnOnce() -> Result<Pid>) -> bool {
    let recorded = fact.load(Relaxed);
    recorded != 0 && recorded == stored(id())
}

/// Whether a new session could take a terminal. Only an attempt shows if another session has it, and
/// there is no way back from a new session, so a child makes the attempt.
#[inline]
fn is_free(fd: c_int) -> bool {
    let parent = process::id();
    // SAFETY: with no flags, `clone` is a `fork` that sends no `SIGCHLD`. The child has its own
    // memory, runs no handler, and makes only system calls.
    let Ok(child) = (unsafe { syscall(libc::SYS_clone as _, [0; 5]) }) else { return true };
    if process::id() != parent {
        let is_refused =
            pgrp::setsid().and_then(|_| command(fd, Command::TakeTerminal, 0)).is_err();
        // The exit of a session's leader would hang the line up.
        let _ = command(fd, Command::ShedTerminal, 0);
        // SAFETY: the call takes only a number.
        let _ = unsafe { syscall(libc::SYS_exit_group as _, [is_refused.into()]) };
    }
    process::wait(libc::P_PID, child, libc::__WCLONE).is_none_or(|report| report.status == 0)
}

/// Makes `fd` the controlling terminal of a process that has none. A refusal changes nothing.
#[inline]
fn take(fd: c_int) -> Result<c_int> {
    let own = Descriptor::open(c"/dev/tty", libc::O_RDWR | libc::O_NONBLOCK);
    let has_none = own.is_err_and(|error| error.raw_os_error() == libc::ENXIO);
    if !has_none {
        return Err(Error::ENOTTY);
    }
    if !is_session_leader() && !process::with_signals_blocked(|| is_free(fd)) {
        return Err(Error::EPERM);
    }
    pgrp::ensure_session()?;
    command(fd, Command::TakeTerminal, 0)
}

#[inline]
fn is_session_leader() -> bool {
    pgrp::getsid(0) == Ok(process::id())
}

/// Calls the host's `open` with these flags, or with `O_NOCTTY` too.
#[inline]
pub fn open(flags: c_int, host: impl FnOnce(c_int) -> c_int) -> c_int {
    let is_in_group_0 = holds(&state::STANDING.group, pgrp::getpgrp);
    let is_known = is_in_group_0 || holds(&state::STANDING.session, || pgrp::getsid(0));
    let fd = host(if is_known { flags | libc::O_NOCTTY } else { flags });
    // Linux gives a terminal only to a reader.
    let may_take = is_in_group_0 && flags & (libc::O_NOCTTY | libc::O_WRONLY) == 0;
    if may_take && Termios::of(fd).is_ok() && !is_master(fd) {
        record(take(fd).is_err());
    }
    fd
}

/// Serves `TIOCNOTTY`. When a session's leader asks, Linux hangs up the foreground group, so that
/// is first made a group with no one in it.
#[inline]
pub fn shed_terminal(fd: c_int) -> Result<c_int> {
    let shed = || command(fd, Command::ShedTerminal, 0);
    let is_own_terminal = || !is_master(fd) && pgrp::tcgetpgrp(fd).is_ok();
    let result = if is_session_leader() && is_own_terminal() {
        let result = process::with_signals_blocked(|| {
            with_spare_group(|group| Some(pgrp::tcsetpgrp(fd, group).and_then(|()| shed())))
        });
        result.unwrap_or(Err(Error::EAGAIN))
    } else {
        shed()
    };
    result.inspect(|_| record(true))
}

/// Serves `TIOCSPGRP`. A process with no terminal that claims this one for itself takes it first.
#[inline]
pub fn set_foreground(fd: c_int, group: c_int) -> Result<c_int> {
    let set = || exchange(fd, Exchange::SetForeground, group).map(|_| 0);
    set().or_else(|error| {
        let is_claim = error.raw_os_error() == libc::ENOTTY
            && group == process::id()
            && Termios::of(fd).is_ok();
        if is_claim { take(fd).and_then(|_| set()) } else { Err(error) }
    })
}

entries! {
    /// Calls the bsd42 dialect's `setpgrp`, and also enters or leaves group 0.
    fn pgrp_old_setpgrp(pid: Pid, pgid: Pid) -> c_int {
        let result = pgrp::bsd42::setpgrp(pid, pgid);
        if result.is_ok() && (pid == 0 || pid == process::id()) {
            record(pgid == 0);
        }
        to_c(result)
    }
}
