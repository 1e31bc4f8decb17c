//! Writing from inside someone else's program, without stopping it, killing it or being noticed.

use super::sys;
use super::text::{Text, buffer, is_any};
use core::ffi::c_int;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use pgrp::linux_syscall::{SIGTIMEDWAIT, SignalSet, poll};

/// Runs `action` with every signal blocked. A terminal then sends no `SIGTTOU`, and no handler can
/// see a descriptor that `action` opens, or jump away and leak it.
pub use pgrp::linux_syscall::with_signals_blocked as undisturbed;

/// Writes one line, or drops it. To be called within `undisturbed`.
pub fn write_line(fd: c_int, line: &[u8]) {
    if !has_room(fd) {
        return;
    }
    let mut pending = SignalSet::default();
    // SAFETY: the kernel writes one set, then reads the line.
    let result = unsafe {
        let _ =
            sys::call(libc::SYS_rt_sigpending, [&raw mut pending as usize, size_of::<SignalSet>()]);
        sys::call(libc::SYS_write, [fd as usize, line.as_ptr() as usize, line.len()])
    };
    let raised = match result.map_err(pgrp::Error::raw_os_error) {
        Err(libc::EPIPE) => libc::SIGPIPE,
        Err(libc::EFBIG) => libc::SIGXFSZ,
        _ => return,
    };
    // Take back the signal that our write raised, unless the program already had one coming.
    let mut ours = SignalSet::default();
    ours[0] = 1 << (raised - 1);
    if pending[0] & ours[0] == 0 {
        let no_wait = [0u64; 2];
        let arguments =
            [&raw const ours as usize, 0, &raw const no_wait as usize, size_of::<SignalSet>()];
        // SAFETY: the kernel reads one set and one timeout.
        let _ = unsafe { sys::call(SIGTIMEDWAIT, arguments) };
    }
}

/// Gives a slow reader a tenth of a second, and one that has used that up no more until it reads.
fn has_room(fd: c_int) -> bool {
    static STALLED: AtomicBool = AtomicBool::new(false);
    let stalled = poll(fd, libc::POLLOUT, if STALLED.load(Relaxed) { 0 } else { 100 }) == Ok(false);
    STALLED.store(stalled, Relaxed);
    !stalled
}

/// One line on standard error: what is wrong with `value`, and what follows from that.
#[cold]
pub fn complain(subject: &[u8], value: &[u8], fault: &[u8]) {
    const SHOWN: usize = 200;
    let mut line = buffer::<512>();
    let mut text = Text::new(&mut line);
    text.push(b"pgrp: ").push(subject).push(b"'");
    for &byte in value.iter().take(SHOWN) {
        text.push(&[if is_any(byte, b"\n\r") { b'?' } else { byte }]);
    }
    text.push(if value.len() > SHOWN { b"...' " } else { b"' " }).push(fault).push(b"\n");
    undisturbed(|| write_line(libc::STDERR_FILENO, text.into_bytes().unwrap_or_default()));
}
