//! The calls that legacy code makes, and what each means in a dialect.

use core::ffi::{CStr, c_char, c_int};
use pgrp::c_runtime::to_c;

/// Any of the calls. C's conventions let a function that takes fewer arguments ignore the rest.
pub type Function = extern "C" fn(c_int, c_int) -> c_int;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Posix,
    Sysv,
    Svr4,
    Bsd,
    Bsd42,
    Vms,
}

impl Dialect {
    pub fn named(name: &[u8]) -> Option<Self> {
        let all = [Self::Posix, Self::Sysv, Self::Svr4, Self::Bsd, Self::Bsd42, Self::Vms];
        all.into_iter().find(|dialect| name.eq_ignore_ascii_case(dialect.name()))
    }

    pub fn name(self) -> &'static [u8] {
        match self {
            Self::Posix => b"posix",
            Self::Sysv => b"sysv",
            Self::Svr4 => b"svr4",
            Self::Bsd => b"bsd",
            Self::Bsd42 => b"bsd42",
            Self::Vms => b"vms",
        }
    }
}

/// A call's name: its index in `NAMES`.
#[derive(Clone, Copy, PartialEq)]
pub struct Call(pub usize);

/// Fixed-width, so that the table needs no relocations at load time.
const NAMES: [[u8; 11]; Call::COUNT] = [
    *b"setpgrp\0\0\0\0",
    *b"getpgrp\0\0\0\0",
    *b"setpgrp2\0\0\0",
    *b"getpgrp2\0\0\0",
    *b"setpgrp3\0\0\0",
    *b"BSDsetpgrp\0",
    *b"BSDgetpgrp\0",
    *b"setpgid\0\0\0\0",
    *b"getpgid\0\0\0\0",
    *b"setsid\0\0\0\0\0",
    *b"getsid\0\0\0\0\0",
    *b"tcgetpgrp\0\0",
    *b"tcsetpgrp\0\0",
    *b"killpg\0\0\0\0\0",
];

/// What a call does in a dialect.
pub struct Meaning {
    pub function: Function,
    pub arguments: usize,
    /// The host's function of this name already does it.
    pub is_hosts: bool,
    pub effect: Effect,
}

/// Which rules explain a failure.
#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    MovesGroup,
    StartsSession,
    /// The first, or with group 0 for the caller, the second.
    Either,
    Other,
}

macro_rules! meaning {
    ($operation:path, ($($argument:ident),*), $effect:ident) => {{
        extern "C" fn function(a: c_int, b: c_int) -> c_int {
            let [$($argument,)* ..] = [a, b];
            to_c($operation($($argument),*))
        }
        let arguments = <[&str]>::len(&[$(stringify!($argument)),*]);
        Meaning { function, arguments, is_hosts: false, effect: Effect::$effect }
    }};
}

impl Call {
    pub const COUNT: usize = 14;

    /// # Safety
    ///
    /// `name` is a C string.
    pub unsafe fn named(name: *const c_char) -> Option<Self> {
        // SAFETY: each comparison stops at the first difference, or at both terminators.
        let byte = |at: usize| unsafe { *name.add(at) } as u8;
        if !matches!(byte(0), b's' | b'g' | b't' | b'k' | b'B') {
            return None;
        }
        let is_same = |known: &[u8; 11]| {
            let mut pairs = known.iter().enumerate().map(|(at, &expected)| (byte(at), expected));
            pairs.find(|&(found, expected)| found != expected || found == 0) == Some((0, 0))
        };
        NAMES.iter().position(is_same).map(Self)
    }

    pub fn name(self) -> &'static CStr {
        // SAFETY: each name has a terminator.
        NAMES.get(self.0).map_or(c"", |name| unsafe { CStr::from_ptr(name.as_ptr().cast()) })
    }

    pub fn meaning(self, dialect: Dialect) -> Meaning {
        use Dialect::{Bsd, Bsd42, Posix, Svr4, Sysv, Vms};
        let hosts = |meaning| Meaning { is_hosts: pgrp::has_job_control(), ..meaning };
        match (self.name().to_bytes(), dialect) {
            (b"setpgrp", Sysv | Vms) => meaning!(pgrp::sysv::setpgrp, (), MovesGroup),
            (b"setpgrp", Posix) => meaning!(pgrp::posix::setpgrp, (), Other),
            (b"setpgrp", Svr4) | (b"setpgrp3", _) => meaning!(pgrp::svr4::setpgrp, (), Other),
            (b"setpgrp", Bsd) | (b"setpgrp2", _) => {
                meaning!(pgrp::bsd::setpgrp, (pid, pgid), MovesGroup)
            }
            (b"setpgrp", Bsd42) | (b"BSDsetpgrp", _) => {
                meaning!(pgrp::bsd42::setpgrp, (pid, pgid), Either)
            }
            (b"getpgrp", Bsd | Bsd42) | (b"getpgrp2" | b"BSDgetpgrp", _) => {
                meaning!(pgrp::bsd::getpgrp, (pid), Other)
            }
            (b"setpgid", Vms) => meaning!(pgrp::vms::setpgid, (pid, pgid), MovesGroup),
            (b"setpgid", _) => hosts(meaning!(pgrp::setpgid, (pid, pgid), MovesGroup)),
            (b"getpgrp", _) => hosts(meaning!(pgrp::getpgrp, (), Other)),
            (b"getpgid", _) => hosts(meaning!(pgrp::getpgid, (pid), Other)),
            (b"setsid", _) => hosts(meaning!(pgrp::setsid, (), StartsSession)),
            (b"getsid", _) => hosts(meaning!(pgrp::getsid, (pid), Other)),
            (b"tcgetpgrp", _) => hosts(meaning!(pgrp::tcgetpgrp, (fd), Other)),
            (b"tcsetpgrp", _) => hosts(meaning!(pgrp::tcsetpgrp, (fd, pgid), Other)),
            _ => hosts(meaning!(pgrp::killpg, (pgid, signal), Other)),
        }
    }
}
