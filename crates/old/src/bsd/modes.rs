//! A terminal's modes as 4.3BSD saw them, and their translation to and from termios.

#![allow(clippy::unnecessary_cast, reason = "the types of these constants vary with the target")]

use crate::linux::termios::{INPUT_SPEED_SHIFT, SPEED, Termios};
use libc::*;

const TANDEM: u32 = 0x1;
const CBREAK: u32 = 0x2;
const LCASE: u32 = 0x4;
const CRMOD: u32 = 0x10;
pub const RAW: u32 = 0x20;
const ODDP: u32 = 0x40;
const EVENP: u32 = 0x80;
const CRTBS: u32 = 0x1_0000;
const LITOUT: u32 = 0x20_0000;
const NOHANG: u32 = 0x100_0000;
const PASS8: u32 = 0x800_0000;
pub const EIGHT_BITS: u32 = LITOUT | PASS8;
const DECCTQ: u32 = 0x4000_0000;

/// BSD's flags that are simply one of termios's local flags.
const LOCAL: [(u32, u32); 9] = [
    (0x8, ECHO),
    (0x2_0000, ECHOPRT),
    (0x4_0000, ECHOE),
    (0x40_0000, TOSTOP),
    (0x80_0000, FLUSHO),
    (0x400_0000, ECHOKE),
    (0x1000_0000, ECHOCTL),
    (0x2000_0000, PENDIN),
    (0x8000_0000, NOFLSH),
];

/// Each bit of BSD's delays, and termios's: newline, tab, return, form feed, backspace.
const DELAYS: [(u32, u32); 7] = [
    (0x300, NL1 as u32),
    (0x400, TAB1 as u32),
    (0x800, TAB2 as u32),
    (0x1000, CR1 as u32),
    (0x2000, CR2 as u32),
    (0x4000, FF1 as u32),
    (0x8000, BS1 as u32),
];

/// termios's index for each of `Modes::characters`. Linux has no delayed suspend.
const CHARACTERS: [usize; 14] = [
    VERASE, VKILL, VINTR, VQUIT, VSTART, VSTOP, VEOF, VEOL, VSUSP, 99, VREPRINT, VDISCARD, VWERASE,
    VLNEXT,
];
/// A character that is turned off. termios has 0.
const OFF: u8 = 0xff;

/// BSD's speeds have the numbers of Linux's first sixteen, of which the last is 38,400 baud.
pub const FASTEST: u8 = 15;

#[derive(Clone, Copy, PartialEq)]
pub struct Modes {
    /// Input, then output.
    pub speeds: [u8; 2],
    /// Erase and kill, `struct tchars`, and `struct ltchars`.
    pub characters: [u8; 14],
    /// `sg_flags`, with the local mode word above it.
    pub flags: u32,
}

#[inline]
fn set(word: &mut u32, bits: u32, is_on: bool) {
    *word = if is_on { *word | bits } else { *word & !bits };
}

/// The bits of termios that stand for these flags.
#[inline]
fn to_host(pairs: &[(u32, u32)], flags: u32) -> u32 {
    let mut word = 0;
    for &(old, new) in pairs {
        word |= if flags & old != 0 { new } else { 0 };
    }
    word
}

/// The flags that stand for these bits of termios.
#[inline]
fn from_host(pairs: &[(u32, u32)], word: u32) -> u32 {
    let mut flags = 0;
    for &(old, new) in pairs {
        flags |= if word & new != 0 { old } else { 0 };
    }
    flags
}

/// `sg_flags` with its delays as termios numbers them, for a file that includes both headers.
#[inline]
pub fn with_host_delays(flags: u32) -> u32 {
    flags & 0xff | to_host(&DELAYS, flags)
}

#[inline]
pub fn with_bsd_delays(flags: u32) -> u32 {
    flags & 0xff | delays_of(flags)
}

#[inline]
fn delays_of(output: u32) -> u32 {
    from_host(&DELAYS, output) & !0x200
}

impl Modes {
    #[inline]
    pub fn of(mut termios: Termios) -> Self {
        let Termios { input, output, control, local, .. } = termios;
        let is_raw = local & (ICANON | ISIG) == 0 && output & OPOST == 0;
        let has_parity = control & PARENB != 0;
        let mut flags = delays_of(output) | from_host(&LOCAL, local);
        for &(flag, holds) in &[
            (TANDEM, input & IXOFF != 0),
            (CBREAK, local & ICANON == 0 && !is_raw),
            (LCASE, input & IUCLC != 0 || output & OLCUC != 0),
            (CRMOD, input & ICRNL != 0 || output & ONLCR != 0),
            (RAW, is_raw),
            (ODDP, has_parity && control & PARODD != 0),
            (EVENP, has_parity && control & PARODD == 0),
            (CRTBS, local & ECHOE != 0),
            (LITOUT, output & OPOST == 0 && !is_raw),
            (NOHANG, control & CLOCAL != 0),
            (PASS8, input & ISTRIP == 0 && !has_parity),
            (DECCTQ, input & IXANY == 0),
        ] {
            set(&mut flags, flag, holds);
        }
        let speed = |code: u32| code.min(FASTEST.into()) as u8;
        let (inward, outward) = (control >> INPUT_SPEED_SHIFT & SPEED, control & SPEED);
        let mut characters = [OFF; 14];
        for (at, character) in characters.iter_mut().enumerate() {
            let index = CHARACTERS[at];
            *character = termios
                .character(index)
                .copied()
                .filter(|&character| character != 0)
                .unwrap_or(OFF);
        }
        Self {
            speeds: [speed(if inward == 0 { outward } else { inward }), speed(outward)],
            characters,
            flags,
        }
    }

    /// `termios`, changed only where these modes differ from its own.
    #[inline]
    pub fn over(&self, mut termios: Termios, wants_eight_bits: bool) -> Termios {
        let was = Self::of(termios);
        self.put_flags(was.flags, &mut termios);
        self.put_parity(was.flags, wants_eight_bits, &mut termios);
        for (at, &index) in CHARACTERS.iter().enumerate() {
            let changed =
                self.characters.get(at).filter(|&new| was.characters.get(at) != Some(new));
            if let (Some(&new), Some(character)) = (changed, termios.character(index)) {
                *character = if new == OFF { 0 } else { new };
            }
        }
        let [inward, outward] = [u32::from(self.speeds[0]), u32::from(self.speeds[1])];
        if self.speeds[1] != was.speeds[1] {
            termios.control = termios.control & !SPEED | outward;
        }
        if self.speeds != was.speeds {
            set(&mut termios.control, SPEED << INPUT_SPEED_SHIFT, false);
            set(&mut termios.control, inward << INPUT_SPEED_SHIFT, inward != outward);
        }
        termios
    }

    #[inline]
    fn put_flags(&self, was: u32, termios: &mut Termios) {
        let has = |flags: u32| self.flags & flags != 0;
        let changes = |flags: u32| (self.flags ^ was) & flags != 0;
        let Termios { input, output, control, local, .. } = termios;
        let is_raw = has(RAW);

        let put = |word: &mut u32, pairs: &[(u32, u32)]| {
            for &(old, new) in pairs {
                set(word, if changes(old) { new } else { 0 }, has(old));
            }
        };
        put(local, &LOCAL);
        put(output, &DELAYS);
        if changes(TANDEM) {
            set(input, IXOFF, has(TANDEM));
        }
        if changes(DECCTQ) {
            set(input, IXANY, !has(DECCTQ));
        }
        if changes(NOHANG) {
            set(control, CLOCAL, has(NOHANG));
        }
        if changes(LCASE) {
            set(output, OLCUC, has(LCASE));
        }

        // RAW overrides each of the rest, so they are looked at again when it changes.
        if changes(RAW) {
            set(local, IEXTEN, !is_raw);
            set(input, IXON, !is_raw);
            set(input, if is_raw { BRKINT | IGNCR | INLCR | INPCK | PARMRK } else { 0 }, false);
        }
        let is_cooked = !has(RAW | CBREAK);
        if changes(RAW | CBREAK) {
            set(local, ICANON, is_cooked);
        }
        // Each of these may be only half on. Whoever sets the mode or the mapping gets all of both.
        if changes(RAW | CBREAK | CRMOD) {
            set(local, ISIG, !is_raw);
            set(output, ONLCR, has(CRMOD));
            set(input, ICRNL, has(CRMOD) && !is_raw);
        }
        if changes(RAW | LCASE) {
            set(input, IUCLC, has(LCASE) && !is_raw);
        }
        if changes(RAW | LITOUT) {
            set(output, OPOST, !has(RAW | LITOUT));
        }
        if changes(RAW | PASS8) {
            set(input, ISTRIP, !has(RAW | PASS8));
        }
    }

    /// Has a read in `CBREAK` or `RAW` wait for one byte and no more, as BSD's always did.
    #[inline]
    pub fn put_one_byte_reads(&self, termios: &mut Termios) {
        for &(index, value) in &[(VMIN, 1), (VTIME, 0)] {
            if let (true, Some(character)) =
                (self.flags & (RAW | CBREAK) != 0, termios.character(index))
            {
                *character = value;
            }
        }
    }

    #[inline]
    fn put_parity(&self, was: u32, wants_eight_bits: bool, termios: &mut Termios) {
        let has = |flags: u32| self.flags & flags != 0;
        let changes = |flags: u32| (self.flags ^ was) & flags != 0;
        if !changes(RAW | ODDP | EVENP | if wants_eight_bits { EIGHT_BITS } else { 0 }) {
            return;
        }
        // Both together mean that none is sent, and any is taken.
        let has_parity = has(ODDP) != has(EVENP) && !has(RAW) && !wants_eight_bits;
        termios.control = termios.control & !CSIZE | if has_parity { CS7 } else { CS8 };
        set(&mut termios.control, PARENB, has_parity);
        if changes(ODDP | EVENP) {
            set(&mut termios.control, PARODD, has_parity && has(ODDP));
            set(&mut termios.input, INPCK, has_parity);
        }
    }
}
