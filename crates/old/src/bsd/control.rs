//! The requests for a terminal's modes, and `gtty` and `stty`.

use super::memory::Memory;
use super::modes::{self, EIGHT_BITS, FASTEST, Modes, RAW};
use super::queues;
use crate::linux::pointer::{Plain, Pointer};
use crate::linux::requests::*;
use crate::linux::termios::{self, Exchange, Termios, When, exchange};
use core::ffi::{c_int, c_long, c_void};
use pgrp::c_runtime::to_c;
use pgrp::{Error, Result};

const OTTYDISC: c_int = 0;
const NTTYDISC: c_int = 2;

/// Where `struct tchars` and `struct ltchars` start among `Modes::characters`.
const TCHARS: usize = 2;
const LTCHARS: usize = 8;

#[repr(C)]
struct Sgttyb {
    speeds: [u8; 2],
    erase_and_kill: [u8; 2],
    flags: u16,
}

// SAFETY: all its members are integers.
unsafe impl Plain for Sgttyb {}

/// A part of a terminal's modes, in the program's memory.
#[derive(Clone, Copy)]
enum Part {
    Discipline(Pointer<c_int>),
    Sgttyb {
        place: Pointer<Sgttyb>,
        has_host_delays: bool,
    },
    /// With their start among `Modes::characters`.
    Characters(Pointer<[u8; 6]>, usize),
    LocalModes(Pointer<u32>),
}

/// A request, with the type of its argument.
enum Request {
    Get(Part),
    /// With its number, which says how.
    Set(Part, u32),
    Flush(Pointer<c_int>),
    CountAsInt(Pointer<c_int>),
    CountAsLong(Pointer<c_long>),
    WithoutArgument(u32),
}

impl Request {
    /// Gives a request's argument its type.
    ///
    /// # Safety
    ///
    /// `argument` is what the program has given `ioctl` with this request.
    #[inline]
    unsafe fn new(number: u32, argument: *mut c_void) -> Self {
        let has_host_delays = number & PGRP_OLD_HOST_DELAYS != 0;
        let number = number & !PGRP_OLD_HOST_DELAYS;
        // SAFETY: each type is the one that 4.3BSD's tty(4) has the program offer with that request.
        let part = unsafe {
            match number {
                TIOCGETD | TIOCSETD => Part::Discipline(Pointer::new(argument)),
                TIOCGETP | TIOCSETP | TIOCSETN => {
                    Part::Sgttyb { place: Pointer::new(argument), has_host_delays }
                }
                TIOCGETC | TIOCSETC => Part::Characters(Pointer::new(argument), TCHARS),
                TIOCGLTC | TIOCSLTC => Part::Characters(Pointer::new(argument), LTCHARS),
                TIOCLGET | TIOCLSET | TIOCLBIS | TIOCLBIC => {
                    Part::LocalModes(Pointer::new(argument))
                }
                TIOCFLUSH => return Self::Flush(Pointer::new(argument)),
                PGRP_OLD_FIONREAD_INT => return Self::CountAsInt(Pointer::new(argument)),
                PGRP_OLD_FIONREAD_LONG => return Self::CountAsLong(Pointer::new(argument)),
                _ => return Self::WithoutArgument(number),
            }
        };
        match number {
            TIOCGETD | TIOCGETP | TIOCGETC | TIOCGLTC | TIOCLGET => Self::Get(part),
            _ => Self::Set(part, number),
        }
    }

    #[inline]
    fn serve(self, fd: c_int) -> Result<()> {
        let waiting = || exchange(fd, Exchange::CountInput, 0);
        match self {
            Self::Get(part) => get(fd, part),
            Self::Set(part, number) => set(fd, part, number),
            Self::Flush(queues) if queues.is_null() => queues::flush(fd, 0),
            Self::Flush(queues) => queues::flush(fd, queues.read()?),
            Self::CountAsInt(count) => count.write(waiting()?),
            Self::CountAsLong(count) => count.write(waiting()? as c_long),
            Self::WithoutArgument(TIOCSTOP) => queues::stop(fd),
            Self::WithoutArgument(TIOCSTART) => queues::start(fd),
            Self::WithoutArgument(TIOCHPCL) => hang_up_on_close(fd).map(drop),
            Self::WithoutArgument(TIOCSDTR) => {
                exchange(fd, Exchange::RaiseModemLines, libc::TIOCM_DTR).map(drop)
            }
            Self::WithoutArgument(TIOCCDTR) => {
                exchange(fd, Exchange::DropModemLines, libc::TIOCM_DTR).map(drop)
            }
            Self::WithoutArgument(_) => Err(Error::ENOTTY),
        }
    }
}

/// Gives the `N` characters from `start`.
#[inline]
fn characters<const N: usize>(modes: &mut Modes, start: usize) -> Result<&mut [u8; N]> {
    modes.characters.get_mut(start..).and_then(<[u8]>::first_chunk_mut).ok_or(Error::EINVAL)
}

#[inline]
fn get(fd: c_int, part: Part) -> Result<()> {
    let Memory { mut modes, is_old_discipline, .. } = Memory::recall(fd)?;
    match part {
        Part::Discipline(place) => place.write(if is_old_discipline { OTTYDISC } else { NTTYDISC }),
        Part::Characters(place, start) => place.write(*characters(&mut modes, start)?),
        Part::LocalModes(place) => place.write(modes.flags >> 16),
        Part::Sgttyb { place, has_host_delays } => {
            let flags =
                if has_host_delays { modes::with_host_delays(modes.flags) } else { modes.flags };
            let erase_and_kill = *characters(&mut modes, 0)?;
            place.write(Sgttyb { speeds: modes.speeds, erase_and_kill, flags: flags as u16 })
        }
    }
}

#[inline]
fn set(fd: c_int, part: Part, request: u32) -> Result<()> {
    Termios::of(fd)?;
    termios::wait_for_the_foreground(fd)?;
    let mut memory = Memory::recall(fd)?;
    let (mut modes, mut when) = (memory.modes, When::Now);
    match part {
        Part::Discipline(place) => {
            memory.is_old_discipline = match place.read()? {
                OTTYDISC => true,
                NTTYDISC => false,
                _ => return Err(Error::from_raw_os_error(libc::ENXIO)),
            };
            memory.store();
            return Ok(());
        }
        Part::Characters(place, start) => *characters(&mut modes, start)? = place.read()?,
        Part::LocalModes(place) => {
            let bits = place.read()? << 16;
            modes.flags = match request {
                TIOCLBIS => modes.flags | bits,
                TIOCLBIC => modes.flags & !bits,
                _ => modes.flags & 0xffff | bits,
            };
            memory.wants_eight_bits |= request != TIOCLBIC && bits & EIGHT_BITS != 0;
        }
        Part::Sgttyb { place, has_host_delays } => {
            let given = place.read()?;
            if given.speeds.iter().any(|&speed| speed > FASTEST) {
                return Err(Error::EINVAL);
            }
            let flags = u32::from(given.flags);
            let flags = if has_host_delays { modes::with_bsd_delays(flags) } else { flags };
            if request == TIOCSETP || (flags | modes.flags) & RAW != 0 {
                when = When::AfterFlushing;
            }
            (modes.speeds, modes.flags) = (given.speeds, modes.flags & !0xffff | flags);
            *characters(&mut modes, 0)? = given.erase_and_kill;
        }
    }
    memory.wants_eight_bits &= modes.flags & EIGHT_BITS != 0;
    memory.give(fd, modes, when)
}

#[inline]
fn hang_up_on_close(fd: c_int) -> Result<c_int> {
    let mut termios = Termios::of(fd)?;
    termios.control |= libc::HUPCL;
    termios.give_to(fd, When::Now)
}

entries! {
    /// Serves one of BSD's requests that have numbers of our own.
    fn pgrp_old_control(fd: c_int, request: u32, argument: *mut c_void) -> c_int {
        // SAFETY: our caller has passed on what the program gave with this request.
        to_c(unsafe { Request::new(request, argument) }.serve(fd))
    }
}

macro_rules! sgttyb_calls {
    ($($name:ident = $request:expr;)*) => {
        entries! {$(
            fn $name(fd: c_int, modes: *mut c_void) -> c_int {
                // SAFETY: the program offers the `struct sgttyb` that this request takes.
                unsafe { pgrp_old_control::pgrp_old_control(fd, $request, modes) }
            }
        )*}
    };
}

sgttyb_calls! {
    pgrp_old_gtty = TIOCGETP;
    pgrp_old_stty = TIOCSETP;
    pgrp_old_gtty_beside_termios = PGRP_OLD_HOST_DELAYS | TIOCGETP;
    pgrp_old_stty_beside_termios = PGRP_OLD_HOST_DELAYS | TIOCSETP;
}
