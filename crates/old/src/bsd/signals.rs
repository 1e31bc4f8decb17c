//! Signal masks as one `int`, and handlers that stay installed and restart calls.

use crate::linux::pointer::{Plain, Pointer};
use crate::linux::process::{action_of, set_action};
use core::ffi::{c_int, c_ulong};
use libc::{SA_NODEFER, SA_ONSTACK, SA_RESETHAND, SA_RESTART, SIG_DFL, SIG_IGN, sighandler_t};
use pgrp::c_runtime::{set_errno, to_c};
use pgrp::linux_syscall::{SignalSet, sigprocmask, sigsuspend};
use pgrp::{Error, Result};

/// The signals that a mask can name: 1 to 31. The rest keep their state.
const NAMED: c_ulong = 0x7fff_ffff;

const SV_ONSTACK: c_int = 1;
const SV_INTERRUPT: c_int = 2;
/// SunOS's.
const SV_RESETHAND: c_int = 4;

/// `struct sigvec`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Vector {
    handler: sighandler_t,
    mask: c_int,
    flags: c_int,
}

// SAFETY: all its members are integers.
unsafe impl Plain for Vector {}

/// Gives the first word of a signal set, with `mask` for the signals that it can name. BSD never
/// blocks `SIGCONT`.
#[inline]
fn merge(word: c_ulong, mask: c_int) -> c_ulong {
    word & !NAMED | mask as c_ulong & NAMED & !(1 << (libc::SIGCONT - 1))
}

#[inline]
fn mask_of(word: c_ulong) -> c_int {
    (word & NAMED) as c_int
}

#[inline]
fn current_with(mask: c_int) -> Result<SignalSet> {
    let mut set = sigprocmask(libc::SIG_BLOCK, SignalSet::default())?;
    set[0] = merge(set[0], mask);
    Ok(set)
}

#[inline]
pub fn first_word(set: &mut libc::sigset_t) -> &mut c_ulong {
    // SAFETY: in every libc a set is an array of these, as the kernel's is.
    unsafe { &mut *core::ptr::from_mut(set).cast() }
}

/// A disposition that means something else on Linux, and the one that does what BSD's did. An
/// ignored `SIGCHLD` left the children for `wait`, and `SIGIO` was discarded by default.
#[inline]
fn substitution(signal: c_int) -> Option<(sighandler_t, sighandler_t)> {
    match signal {
        libc::SIGCHLD => Some((SIG_IGN, SIG_DFL)),
        libc::SIGIO => Some((SIG_DFL, SIG_IGN)),
        _ => None,
    }
}

/// Gives the vector that an action stands for. Where there is no handler the kernel ignores the
/// flags, but keeps them for us. `SA_NODEFER` then stands for `SV_INTERRUPT`, and
/// `SA_RESETHAND` for a substitution.
#[inline]
fn describe(signal: c_int, action: &mut libc::sigaction) -> Vector {
    let (handler, flags) = (action.sa_sigaction, action.sa_flags as c_int);
    let has = |flag: c_int| flags & flag != 0;
    let (is_caught, resets) = (handler > SIG_IGN, has(SA_RESETHAND as c_int));
    let interrupts = if is_caught { !has(SA_RESTART as c_int) } else { has(SA_NODEFER as c_int) };
    let substituted = substitution(signal)
        .filter(|&(_, given)| handler == given && resets && !has(SA_NODEFER as c_int));
    Vector {
        handler: substituted.map_or(handler, |(asked, _)| asked),
        mask: mask_of(*first_word(&mut action.sa_mask)),
        flags: (c_int::from(has(SA_ONSTACK as c_int)) * SV_ONSTACK)
            | (c_int::from(interrupts && (is_caught || !resets)) * SV_INTERRUPT)
            | (c_int::from(is_caught && resets) * SV_RESETHAND),
    }
}

#[inline]
fn apply(signal: c_int, vector: Vector, action: &mut libc::sigaction) {
    let when = |condition: bool, flags: c_int| if condition { flags } else { 0 };
    let has = |flag: c_int| vector.flags & flag != 0;
    let substituted = substitution(signal).filter(|&(asked, _)| vector.handler == asked);
    let flags = match vector.handler > SIG_IGN {
        true => {
            when(!has(SV_INTERRUPT), SA_RESTART as c_int)
                | when(has(SV_RESETHAND), SA_RESETHAND as c_int | SA_NODEFER as c_int)
        }
        false if substituted.is_some() => SA_RESETHAND as c_int,
        false => when(has(SV_INTERRUPT), SA_NODEFER as c_int),
    };
    action.sa_sigaction = substituted.map_or(vector.handler, |(_, given)| given);
    action.sa_flags = (flags | when(has(SV_ONSTACK), SA_ONSTACK as c_int)) as _;
    let word = first_word(&mut action.sa_mask);
    *word = merge(*word, vector.mask);
}

/// Installs what `change` makes of the signal's vector, if anything, and returns the old one.
///
/// # Safety
///
/// The new vector has the old one's handler, or one that the program has given for this signal.
#[inline]
unsafe fn exchange(signal: c_int, change: impl FnOnce(Vector) -> Option<Vector>) -> Result<Vector> {
    if signal == libc::SIGKILL || signal == libc::SIGSTOP {
        return Err(Error::EINVAL);
    }
    let mut action = action_of(signal)?;
    let old = describe(signal, &mut action);
    let Some(new) = change(old) else { return Ok(old) };
    if signal == libc::SIGCONT && new.handler == SIG_IGN {
        return Err(Error::EINVAL);
    }
    apply(signal, new, &mut action);
    // SAFETY: the caller vouches for the handler.
    unsafe { set_action(signal, &action) }.map(|()| old)
}

/// Gives a default disposition that the program has inherited its BSD meaning.
#[inline]
pub fn restate(signal: c_int) {
    // SAFETY: the handler stays as it is.
    let _ = unsafe { exchange(signal, |old| (old.handler == SIG_DFL).then_some(old)) };
}

entries! {
    fn pgrp_old_sigblock(mask: c_int) -> c_int {
        let mut set = SignalSet::default();
        set[0] = merge(0, mask);
        to_c(sigprocmask(libc::SIG_BLOCK, set).map(|old| mask_of(old[0])))
    }

    fn pgrp_old_sigsetmask(mask: c_int) -> c_int {
        let old = current_with(mask).and_then(|set| sigprocmask(libc::SIG_SETMASK, set));
        to_c(old.map(|old| mask_of(old[0])))
    }

    fn pgrp_old_sigpause(mask: c_int) -> c_int {
        to_c(current_with(mask).and_then(sigsuspend))
    }

    fn pgrp_old_sigvec(signal: c_int, new: Pointer<Vector>, old: Pointer<Vector>) -> c_int {
        // They may be the same, so `new` is read first.
        let new = (!new.is_null()).then(|| new.read()).transpose();
        // SAFETY: the handler is the one in the program's vector.
        let was = new.and_then(|new| unsafe { exchange(signal, |_| new) });
        to_c(was.and_then(|was| if old.is_null() { Ok(()) } else { old.write(was) }))
    }

    /// Installs a handler, and keeps the mask and the flags that the signal has.
    fn pgrp_old_signal(signal: c_int, handler: sighandler_t) -> sighandler_t {
        let change = |old: Vector| Some(Vector { handler, flags: old.flags & !SV_RESETHAND, ..old });
        // SAFETY: the program has given this handler for this signal.
        let old = unsafe { exchange(signal, change) }.inspect_err(|error| set_errno(error.raw_os_error()));
        old.map_or(libc::SIG_ERR, |old| old.handler)
    }

    fn pgrp_old_siginterrupt(signal: c_int, interrupts: c_int) -> c_int {
        let flag = if interrupts != 0 { SV_INTERRUPT } else { 0 };
        let change = |old: Vector| Some(Vector { flags: old.flags & !SV_INTERRUPT | flag, ..old });
        // SAFETY: only a flag changes, and the handler stays.
        to_c(unsafe { exchange(signal, change) }.map(drop))
    }
}
