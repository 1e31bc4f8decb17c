//! The requests that the layers serve. The headers define their numbers, and this reads them.

const HEADERS: &[u8] = concat!(
    include_str!("../../../include/pgrp/old-bsd/sys/ioctl.h"),
    include_str!("../../../include/pgrp/old/sys/ioctl.h"),
)
.as_bytes();

/// Finds the first hexadecimal number after `start`. If there is none, the build fails.
const fn number_after(start: &[u8]) -> u32 {
    let (mut at, mut matched) = (0, 0);
    while matched < start.len() {
        matched = if HEADERS[at] == start[matched] { matched + 1 } else { 0 };
        at += 1;
    }
    while HEADERS[at - 2] != b'0' || HEADERS[at - 1] != b'x' {
        at += 1;
    }
    let mut number = 0;
    while let Some(digit) = (HEADERS[at] as char).to_digit(16) {
        (number, at) = (number * 16 + digit, at + 1);
    }
    number
}

macro_rules! from_the_headers {
    ($($name:ident)*) => {
        $(pub const $name: u32 = number_after(concat!("#define ", stringify!($name), " ").as_bytes());)*
    };
}

from_the_headers! {
    TIOCGETD TIOCSETD TIOCHPCL TIOCGETP TIOCSETP TIOCSETN TIOCFLUSH TIOCSETC TIOCGETC TIOCSTART
    TIOCSTOP TIOCGLTC TIOCSLTC TIOCCDTR TIOCSDTR TIOCLGET TIOCLSET TIOCLBIC TIOCLBIS
    TCGETA TCSETA TCSETAW TCSETAF
    PGRP_OLD_HOST_DELAYS PGRP_OLD_FIONREAD_LONG
}

/// `FIONREAD` in an object that was compiled with an earlier release's headers.
pub const PGRP_OLD_FIONREAD_INT: u32 = 0x7067_0080;

/// Whether a request is one of these. They share their upper half, which no driver's has.
#[inline]
pub fn is_ours(request: u32) -> bool {
    request >> 16 == TIOCGETD >> 16
}

/// The host's own. The libc crate lacks SPARC's, which is `_IOW('f', 125, int)`.
#[cfg(any(target_arch = "sparc", target_arch = "sparc64"))]
pub const FIOASYNC: u32 = 0x8004_667d;
#[cfg(not(any(target_arch = "sparc", target_arch = "sparc64")))]
pub const FIOASYNC: u32 = libc::FIOASYNC as u32;
