//! The requests for a terminal's modes, and `gtty` and `stty`.

use super::memory::Memory;
use super::modes::{self, EIGHT_BITS, FASTEST, Modes, RAW};
use super::queues;
use crate::linux::pointer::Pointer;
use crate::linux::requests::*;
use crate::linux::termios::{self, Termios, exchange};
use core::ffi::{c_int, c_long};
use pgrp::c_runtime::to_c;
use pgrp::{Error, Result};

const OLD_DISCIPLINE: c_int = 0;
const NEW_DISCIPLINE: c_int = 2;

/// `struct sgttyb`.
#[repr(C)]
struct Basics {
    speeds: [u8; 2],
    erase_and_kill: [u8; 2],
    flags: u16,
}

/// The `N` characters from `start`.
#[inline]
fn part<const N: usize>(modes: &mut Modes, start: usize) -> Result<&mut [u8; N]> {
    modes.characters.get_mut(start..).and_then(<[u8]>::first_chunk_mut).ok_or(Error::EINVAL)
}

#[inline]
fn get(fd: c_int, request: u32, host_delays: bool, argument: Pointer) -> Result<()> {
    let Memory { mut modes, is_old_discipline, .. } = Memory::recall(fd)?;
    match request {
        TIOCGETD => argument.write(if is_old_discipline { OLD_DISCIPLINE } else { NEW_DISCIPLINE }),
        TIOCGETC => argument.write(*part::<6>(&mut modes, 2)?),
        TIOCGLTC => argument.write(*part::<6>(&mut modes, 8)?),
        TIOCLGET => argument.write(modes.flags >> 16),
        _ => argument.write(Basics {
            speeds: modes.speeds,
            erase_and_kill: *part(&mut modes, 0)?,
            flags: if host_delays { modes::with_host_delays(modes.flags) } else { modes.flags }
                as u16,
        }),
    }
}

#[inline]
fn set(fd: c_int, request: u32, host_delays: bool, argument: Pointer) -> Result<()> {
    Termios::of(fd)?;
    termios::wait_for_the_foreground(fd)?;
    let mut memory = Memory::recall(fd)?;
    let (mut modes, mut flushes) = (memory.modes, false);
    match request {
        TIOCSETD => {
            memory.is_old_discipline = match argument.read()? {
                OLD_DISCIPLINE => true,
                NEW_DISCIPLINE => false,
                _ => return Err(Error::from_raw_os_error(libc::ENXIO)),
            };
            memory.store();
            return Ok(());
        }
        TIOCSETC => *part::<6>(&mut modes, 2)? = argument.read()?,
        TIOCSLTC => *part::<6>(&mut modes, 8)? = argument.read()?,
        TIOCLSET => modes.flags = modes.flags & 0xffff | argument.read::<u32>()? << 16,
        TIOCLBIS => modes.flags |= argument.read::<u32>()? << 16,
        TIOCLBIC => modes.flags &= !(argument.read::<u32>()? << 16),
        _ => {
            let basics: Basics = argument.read()?;
            if basics.speeds.iter().any(|&speed| speed > FASTEST) {
                return Err(Error::EINVAL);
            }
            let flags = u32::from(basics.flags);
            let flags = if host_delays { modes::with_bsd_delays(flags) } else { flags };
            flushes = request == TIOCSETP || (flags | modes.flags) & RAW != 0;
            (modes.speeds, modes.flags) = (basics.speeds, modes.flags & !0xffff | flags);
            *part(&mut modes, 0)? = basics.erase_and_kill;
        }
    }
    if request == TIOCLSET || request == TIOCLBIS {
        memory.wants_eight_bits |= argument.read::<u32>()? << 16 & EIGHT_BITS != 0;
    }
    memory.wants_eight_bits &= modes.flags & EIGHT_BITS != 0;
    memory.give(fd, modes, flushes)
}

#[inline]
fn hang_up_on_close(fd: c_int) -> Result<c_int> {
    let mut termios = Termios::of(fd)?;
    termios.control |= libc::HUPCL;
    termios.give_to(fd, false)
}

entries! {
    /// One of BSD's requests that have numbers of our own.
    fn pgrp_old_control(fd: c_int, request: u32, argument: Pointer) -> c_int {
        let (host_delays, request) = (request & PGRP_OLD_HOST_DELAYS != 0, request & !PGRP_OLD_HOST_DELAYS);
        let waiting = || exchange(fd, libc::FIONREAD as u32, 0);
        to_c(match request {
            TIOCGETD | TIOCGETP | TIOCGETC | TIOCGLTC | TIOCLGET => get(fd, request, host_delays, argument),
            TIOCSETD | TIOCSETP | TIOCSETN | TIOCSETC | TIOCSLTC | TIOCLSET | TIOCLBIS | TIOCLBIC => {
                set(fd, request, host_delays, argument)
            }
            TIOCFLUSH if argument.is_null() => queues::flush(fd, 0),
            TIOCFLUSH => argument.read().and_then(|which| queues::flush(fd, which)),
            TIOCSTOP => queues::stop(fd),
            TIOCSTART => queues::start(fd),
            TIOCHPCL => hang_up_on_close(fd).map(drop),
            TIOCSDTR => exchange(fd, libc::TIOCMBIS as u32, libc::TIOCM_DTR).map(drop),
            TIOCCDTR => exchange(fd, libc::TIOCMBIC as u32, libc::TIOCM_DTR).map(drop),
            FIONREAD => waiting().and_then(|count| argument.write(count)),
            FIONREAD_LONG => waiting().and_then(|count| argument.write(count as c_long)),
            _ => Err(Error::from_raw_os_error(libc::ENOTTY)),
        })
    }
}

macro_rules! basics {
    ($($name:ident = $request:expr;)*) => {
        entries! {$(
            fn $name(fd: c_int, basics: Pointer) -> c_int {
                // SAFETY: the argument is our caller's.
                unsafe { pgrp_old_control::pgrp_old_control(fd, $request, basics) }
            }
        )*}
    };
}

basics! {
    pgrp_old_gtty = TIOCGETP;
    pgrp_old_stty = TIOCSETP;
    pgrp_old_gtty_beside_termios = PGRP_OLD_HOST_DELAYS | TIOCGETP;
    pgrp_old_stty_beside_termios = PGRP_OLD_HOST_DELAYS | TIOCSETP;
}
