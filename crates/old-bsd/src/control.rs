//! `ioctl`, `gtty` and `stty`.

use super::memory::Memory;
use super::modes::{self, FASTEST, Modes, RAW};
use super::names::Descriptor;
use super::termios::{self, Termios, command, exchange};
use core::ffi::{c_int, c_ulong, c_void};
use pgrp::c_runtime::to_c;
use pgrp::{Error, Result};

/// BSD's numbers clash with Linux's, so each request is this plus the last byte of BSD's number.
/// include/pgrp/old-bsd/sys/ioctl.h has the same.
const OURS: u32 = 0x7067_0000;
/// Added where `sg_flags` has termios's delays.
const HOST_DELAYS: u32 = 0x100;

const GETD: u8 = 0;
const SETD: u8 = 1;
const HPCL: u8 = 2;
const GETP: u8 = 8;
const SETP: u8 = 9;
const SETN: u8 = 10;
const FLUSH: u8 = 16;
const SETC: u8 = 17;
const GETC: u8 = 18;
const START: u8 = 110;
const STOP: u8 = 111;
const GLTC: u8 = 116;
const SLTC: u8 = 117;
const CDTR: u8 = 120;
const SDTR: u8 = 121;
const LGET: u8 = 124;
const LSET: u8 = 125;
const LBIC: u8 = 126;
const LBIS: u8 = 127;

const OLD_DISCIPLINE: c_int = 0;
const NEW_DISCIPLINE: c_int = 2;

/// `struct sgttyb`.
#[repr(C)]
struct Basics {
    speeds: [u8; 2],
    erase_and_kill: [u8; 2],
    flags: u16,
}

/// A request's argument, which is null or points to what the request takes.
#[derive(Clone, Copy)]
struct Argument(*mut c_void);

impl Argument {
    const FAULT: Error = Error::from_raw_os_error(libc::EFAULT);

    #[inline]
    fn read<T>(self) -> Result<T> {
        // SAFETY: see the type.
        (!self.0.is_null())
            .then(|| unsafe { self.0.cast::<T>().read_unaligned() })
            .ok_or(Self::FAULT)
    }

    #[inline]
    fn write<T>(self, value: T) -> Result<()> {
        // SAFETY: see the type.
        (!self.0.is_null())
            .then(|| unsafe { self.0.cast::<T>().write_unaligned(value) })
            .ok_or(Self::FAULT)
    }
}

/// The `N` characters from `start`.
#[inline]
fn part<const N: usize>(modes: &mut Modes, start: usize) -> Result<&mut [u8; N]> {
    modes.characters.get_mut(start..).and_then(<[u8]>::first_chunk_mut).ok_or(Error::EINVAL)
}

#[inline]
fn get(fd: c_int, request: u8, host_delays: bool, argument: Argument) -> Result<()> {
    let Memory { mut modes, is_old_discipline, .. } = Memory::recall(fd)?;
    match request {
        GETD => argument.write(if is_old_discipline { OLD_DISCIPLINE } else { NEW_DISCIPLINE }),
        GETC => argument.write(*part::<6>(&mut modes, 2)?),
        GLTC => argument.write(*part::<6>(&mut modes, 8)?),
        LGET => argument.write(modes.flags >> 16),
        _ => argument.write(Basics {
            speeds: modes.speeds,
            erase_and_kill: *part(&mut modes, 0)?,
            flags: if host_delays { modes::with_host_delays(modes.flags) } else { modes.flags }
                as u16,
        }),
    }
}

#[inline]
fn set(fd: c_int, request: u8, host_delays: bool, argument: Argument) -> Result<()> {
    Termios::of(fd)?;
    termios::wait_for_the_foreground(fd)?;
    let mut memory = Memory::recall(fd)?;
    let (mut modes, mut flushes) = (memory.modes, false);
    match request {
        SETD => {
            memory.is_old_discipline = match argument.read()? {
                OLD_DISCIPLINE => true,
                NEW_DISCIPLINE => false,
                _ => return Err(Error::from_raw_os_error(libc::ENXIO)),
            };
            memory.store();
            return Ok(());
        }
        SETC => *part::<6>(&mut modes, 2)? = argument.read()?,
        SLTC => *part::<6>(&mut modes, 8)? = argument.read()?,
        LSET => modes.flags = modes.flags & 0xffff | argument.read::<u32>()? << 16,
        LBIS => modes.flags |= argument.read::<u32>()? << 16,
        LBIC => modes.flags &= !(argument.read::<u32>()? << 16),
        _ => {
            let basics: Basics = argument.read()?;
            if basics.speeds.iter().any(|&speed| speed > FASTEST) {
                return Err(Error::EINVAL);
            }
            let flags = u32::from(basics.flags);
            let flags = if host_delays { modes::with_bsd_delays(flags) } else { flags };
            flushes = request == SETP || (flags | modes.flags) & RAW != 0;
            (modes.speeds, modes.flags) = (basics.speeds, modes.flags & !0xffff | flags);
            *part(&mut modes, 0)? = basics.erase_and_kill;
        }
    }
    memory.give(fd, modes, flushes)
}

/// In BSD the master of a pseudo-terminal had no queues of its own, so these reach its slave's.
#[inline]
fn direct_queues(fd: c_int, request: u8, argument: Argument) -> Result<c_int> {
    let slave = Descriptor::slave_of(fd);
    let fd = slave.as_ref().map_or(fd, |slave| slave.0);
    let flow = |action| command(fd, libc::TCXONC as u32, action);
    match (request, if request == FLUSH { argument.read().unwrap_or(0) } else { 0 }) {
        (STOP, _) => flow(libc::TCOOFF),
        // Linux restarts only what a request has stopped, not what ^S has.
        (START, _) => flow(libc::TCOOFF).and_then(|_| flow(libc::TCOON)),
        (_, 0) => command(fd, libc::TCFLSH as u32, libc::TCIOFLUSH),
        (_, queues) => match queues & 3 {
            0 => Termios::of(fd).map(|_| 0),
            1 => command(fd, libc::TCFLSH as u32, libc::TCIFLUSH),
            2 => command(fd, libc::TCFLSH as u32, libc::TCOFLUSH),
            _ => command(fd, libc::TCFLSH as u32, libc::TCIOFLUSH),
        },
    }
}

#[inline]
fn hang_up_on_close(fd: c_int) -> Result<c_int> {
    let mut termios = Termios::of(fd)?;
    termios.control |= libc::HUPCL;
    termios.give_to(fd, false)
}

/// In BSD a process with no terminal got one by opening it. On Linux only a session's leader does,
/// so one that now claims the terminal for itself becomes that first.
#[inline]
fn set_foreground(fd: c_int, group: c_int) -> Result<c_int> {
    let set = || exchange(fd, libc::TIOCSPGRP as u32, group);
    set().or_else(|error| {
        // SAFETY: takes no arguments.
        let is_own = group == unsafe { libc::getpid() };
        let has_none = || {
            let own = Descriptor::open(c"/dev/tty", libc::O_NONBLOCK);
            own.is_err_and(|error| error.raw_os_error() == libc::ENXIO)
        };
        if error.raw_os_error() != libc::ENOTTY
            || !is_own
            || Termios::of(fd).is_err()
            || !has_none()
        {
            return Err(error);
        }
        pgrp::ensure_session()?;
        command(fd, libc::TIOCSCTTY as u32, 0).and_then(|_| set())
    })
}

entries! {
    /// One of our own requests.
    fn pgrp_old_control(fd: c_int, request: u32, argument: *mut c_void) -> c_int {
        let (host_delays, request) = (request & HOST_DELAYS != 0, request as u8);
        let argument = Argument(argument);
        to_c(match request {
            GETD | GETP | GETC | GLTC | LGET => get(fd, request, host_delays, argument),
            SETD | SETP | SETN | SETC | SLTC | LSET | LBIS | LBIC => set(fd, request, host_delays, argument),
            FLUSH | STOP | START => direct_queues(fd, request, argument).map(drop),
            HPCL => hang_up_on_close(fd).map(drop),
            SDTR => exchange(fd, libc::TIOCMBIS as u32, libc::TIOCM_DTR).map(drop),
            CDTR => exchange(fd, libc::TIOCMBIC as u32, libc::TIOCM_DTR).map(drop),
            _ => Err(Error::from_raw_os_error(libc::ENOTTY)),
        })
    }

    fn pgrp_old_ioctl(fd: c_int, request: c_ulong, argument: *mut c_void) -> c_int {
        // Old code passes an `int`, and the kernel reads no more.
        match request as u32 {
            // SAFETY: the argument is our caller's.
            ours @ OURS..=0x7067_01ff => unsafe { pgrp_old_control::pgrp_old_control(fd, ours, argument) },
            // It meant group 0. Linux's own would have a session's leader hang up its jobs.
            other if other == libc::TIOCNOTTY as u32 => {
                to_c(exchange(fd, libc::TIOCGPGRP as u32, 0).and_then(|_| pgrp::bsd42::setpgrp(0, 0)))
            }
            other if other == libc::TIOCSPGRP as u32 => {
                to_c(Argument(argument).read().and_then(|group| set_foreground(fd, group)).map(drop))
            }
            // SAFETY: as above.
            _ => unsafe { libc::ioctl(fd, request as _, argument) },
        }
    }
}

macro_rules! basics {
    ($($name:ident = $request:expr;)*) => {
        entries! {$(
            fn $name(fd: c_int, basics: *mut c_void) -> c_int {
                // SAFETY: the argument is our caller's.
                unsafe { pgrp_old_control::pgrp_old_control(fd, $request, basics) }
            }
        )*}
    };
}

basics! {
    pgrp_old_gtty = GETP.into();
    pgrp_old_stty = SETP.into();
    pgrp_old_gtty_beside_termios = HOST_DELAYS | u32::from(GETP);
    pgrp_old_stty_beside_termios = HOST_DELAYS | u32::from(SETP);
}
