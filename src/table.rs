//! What each name means in each dialect. Everything else takes it from here: the preload and the
//! command directly; the overlay, the relinking archives and the scripts through `make generate`.
//! Not part of the public API.

use crate::c_runtime::to_c;
use crate::*;
use core::ffi::c_int;

/// `name = function(arguments)`. The C entry point of `a::b` is `pgrp_a_b`.
macro_rules! meanings {
    ($($name:ident = $($path:ident)::+($($argument:ident),*)),* $(,)?) => {
        &[$({
            #[inline]
            extern "C" fn function(first: c_int, second: c_int) -> c_int {
                let [$($argument,)* ..] = [first, second];
                to_c($($path)::+($($argument),*))
            }
            Meaning {
                name: stringify!($name),
                symbol: concat!("pgrp" $(, "_", stringify!($path))+),
                arguments: <[&str]>::len(&[$(stringify!($argument)),*]),
                function,
            }
        }),*]
    };
}

macro_rules! dialect {
    ($name:literal $($meanings:tt)*) => {
        Dialect { name: $name, departures: meanings![$($meanings)*], is_harmless: false }
    };
}

/// Each dialect, by where it departs from [`PLAIN`].
pub const DIALECTS: &[Dialect] = &[
    dialect!("posix" setpgrp = posix::setpgrp()),
    dialect!("sysv"),
    dialect!("svr4" setpgrp = svr4::setpgrp()),
    dialect!("bsd" setpgrp = bsd::setpgrp(pid, pgid), getpgrp = bsd::getpgrp(pid)),
    dialect!("bsd42" setpgrp = bsd42::setpgrp(pid, pgid), getpgrp = bsd::getpgrp(pid)),
    dialect!("vms" setpgid = vms::setpgid(pid, pgid)),
    Dialect {
        is_harmless: true,
        ..dialect!("lenient"
            setpgrp = lenient::setpgrp(),
            setpgid = lenient::setpgid(pid, pgid),
            setsid = ensure_session(),
        )
    },
];

/// The standard names, as Linux has them.
pub const PLAIN: &[Meaning] = meanings![
    setpgrp = sysv::setpgrp(),
    getpgrp = getpgrp(),
    setpgid = setpgid(pid, pgid),
    getpgid = getpgid(pid),
    setsid = setsid(),
    getsid = getsid(pid),
    tcgetpgrp = tcgetpgrp(fd),
    tcsetpgrp = tcsetpgrp(fd, pgid),
    killpg = killpg(pgid, signal),
];

/// HP-UX's and IRIX's names, which are the same in every dialect.
pub const VENDORS: &[Meaning] = meanings![
    setpgrp2 = overlay::setpgrp2(pid, pgid),
    getpgrp2 = overlay::getpgrp2(pid),
    setpgrp3 = overlay::setpgrp3(),
    BSDsetpgrp = overlay::BSDsetpgrp(pid, pgid),
    BSDgetpgrp = overlay::BSDgetpgrp(pid),
];

/// Each vendor's name has a symbol of its own, because a program may define one name in terms of
/// another, and that definition is renamed too.
pub mod overlay {
    pub use crate::bsd::{getpgrp as getpgrp2, getpgrp as BSDgetpgrp, setpgrp as setpgrp2};
    pub use crate::bsd42::setpgrp as BSDsetpgrp;
    pub use crate::dialects::hpux::setpgrp3;
}

/// Any of the calls. C's conventions let a function that takes fewer arguments ignore the rest.
pub type Function = extern "C" fn(c_int, c_int) -> c_int;

/// What old code gets when it calls `name`.
pub struct Meaning {
    pub name: &'static str,
    /// The C entry point.
    pub symbol: &'static str,
    pub arguments: usize,
    pub function: Function,
}

impl Meaning {
    /// As C declares them.
    #[inline]
    pub fn parameters(&self) -> &'static str {
        ["(void)", "(int)", "(int, int)"][self.arguments]
    }
}

pub struct Dialect {
    pub name: &'static str,
    pub departures: &'static [Meaning],
    /// Modern code can have it too.
    pub is_harmless: bool,
}

impl Dialect {
    /// In any letter case.
    #[inline]
    pub fn named(name: &[u8]) -> Option<&'static Self> {
        DIALECTS.iter().find(|dialect| name.eq_ignore_ascii_case(dialect.name.as_bytes()))
    }

    /// What `name` means here, if Linux's own function does not already mean that.
    #[inline]
    pub fn departure(&self, name: &str) -> Option<&'static Meaning> {
        self.departures.iter().chain(VENDORS).find(|meaning| meaning.name == name)
    }

    /// What a name of [`PLAIN`] or [`VENDORS`] means here.
    #[inline]
    pub fn meaning(&self, usual: &'static Meaning) -> &'static Meaning {
        self.departure(usual.name).unwrap_or(usual)
    }

    /// Whether `setpgrp` and `getpgrp` name a process.
    #[inline]
    pub fn takes_arguments(&self) -> bool {
        self.meaning(SETPGRP).arguments > 0
    }
}

pub const SETPGRP: &Meaning = &PLAIN[0];
pub const GETPGRP: &Meaning = &PLAIN[1];

/// Whether old systems disagree on how many arguments `name` takes.
#[inline]
pub fn has_two_forms(name: &str) -> bool {
    name == SETPGRP.name || name == GETPGRP.name
}

#[inline]
pub fn vendor(name: &str) -> Option<&'static Meaning> {
    VENDORS.iter().find(|meaning| meaning.name == name)
}

/// Every name, with its usual meaning.
#[inline]
pub fn names() -> impl Iterator<Item = &'static Meaning> + Clone {
    PLAIN.iter().chain(VENDORS)
}

/// C for a target has job control if its compiler defines one of these macros,
pub const UNIX_MACROS: [&str; 4] = ["__unix__", "__APPLE__", "__HAIKU__", "_AIX"];
/// and none of these. They call themselves Unix, but have no process groups.
pub const UNIX_IN_NAME_ONLY_MACROS: [&str; 2] = ["__EMSCRIPTEN__", "__Fuchsia__"];
