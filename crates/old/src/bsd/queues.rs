//! Flushing, stopping and starting a terminal.
//!
//! In BSD the master of a pseudo-terminal had no queues of its own, so these reach its slave's. We
//! avoid opening the slave for that: if it is not yet in use, to close it again ends the master's input.

use super::memory::Memory;
use crate::linux::descriptor::slave_of;
use crate::linux::termios::{Command, Termios, When, command, is_master};
use core::ffi::c_int;
use pgrp::Result;

const FREAD: c_int = 1;
const FWRITE: c_int = 2;

#[inline]
fn flow(fd: c_int, action: c_int) -> Result<()> {
    command(fd, Command::Flow, action).map(drop)
}

/// Discards what is in the queues, where 0 means both. Flushing the output also restarts it.
#[inline]
pub fn flush(fd: c_int, which: c_int) -> Result<()> {
    let (termios, has) = (Termios::of(fd)?, |queue| which == 0 || which & queue != 0);
    let discard = |queue| command(fd, Command::Flush, queue);
    if has(FREAD) {
        // A master's modes are its slave's.
        if is_master(fd) {
            termios.give_to(fd, When::AfterFlushing)
        } else {
            discard(libc::TCIFLUSH)
        }?;
    }
    if has(FWRITE) {
        discard(if is_master(fd) { libc::TCIFLUSH } else { libc::TCOFLUSH })?;
        start(fd)?;
    }
    Ok(())
}

#[inline]
pub fn stop(fd: c_int) -> Result<()> {
    let Some(slave) = slave_of(fd) else { return flow(fd, libc::TCOOFF) };
    let mut memory = Memory::recall(fd)?;
    memory.is_stopped = true;
    memory.store();
    flow(slave.raw(), libc::TCOOFF)
}

#[inline]
pub fn start(fd: c_int) -> Result<()> {
    // Linux restarts only what a request has stopped, not what ^S has.
    let restart = |fd| flow(fd, libc::TCOOFF).and_then(|()| flow(fd, libc::TCOON));
    if !is_master(fd) {
        return restart(fd);
    }
    let mut memory = Memory::recall(fd)?;
    let is_in_use =
        core::mem::take(&mut memory.is_stopped) || pgrp::tcgetpgrp(fd).is_ok_and(|group| group > 0);
    memory.store();
    if let Some(slave) = is_in_use.then(|| slave_of(fd)).flatten() {
        return restart(slave.raw());
    }
    // Turning ^S off undoes it, too.
    let termios = Termios::of(fd)?;
    let mut without = termios;
    without.input &= !libc::IXON;
    without.give_to(fd, When::Now).and_then(|_| termios.give_to(fd, When::Now)).map(drop)
}
