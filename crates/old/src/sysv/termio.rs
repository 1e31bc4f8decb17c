//! `struct termio`, over the kernel's termios.
//!
//! The kernel has its own, but that has no room for `VEOL` or `VSUSP`, which programs store in it.

use crate::linux::pointer::{Plain, Pointer};
use crate::linux::requests::{TCGETA, TCSETA, TCSETAW};
use crate::linux::termios::{INPUT_SPEED_SHIFT, SPEED, Termios, When};
use core::ffi::c_int;
use libc::{VEOF, VEOL, VMIN, VTIME};
use pgrp::Result;

/// System V had this many characters.
const OLD_COUNT: usize = 8;
/// `TCGETA` leaves it, to show that the characters beyond those are not rubbish.
const STAMP: u8 = 0xa5;

/// `struct termio`, as include/pgrp/old/sys/ioctl.h has it.
#[repr(C)]
pub struct Termio {
    /// Input, output, control and local.
    flags: [u16; 4],
    line: u8,
    characters: [u8; 18],
    stamp: u8,
}

// SAFETY: all its members are integers.
unsafe impl Plain for Termio {}

impl Termio {
    #[inline]
    fn of(mut termios: Termios) -> Self {
        let mut characters = [0; 18];
        for (index, character) in characters.iter_mut().enumerate() {
            *character = termios.character(index).map_or(0, |character| *character);
        }
        let flags = [
            termios.input as u16,
            termios.output as u16,
            termios.control as u16,
            termios.local as u16,
        ];
        Self { flags, line: 0, characters, stamp: STAMP }
    }

    #[inline]
    fn over(mut self, mut termios: Termios) -> Termios {
        let was = Self::of(termios);
        let is_whole = self.stamp == STAMP;
        // In System V, MIN had the place of EOF, and TIME that of EOL. Programs use either name.
        if u32::from(self.flags[3]) & libc::ICANON == 0 {
            for &(name, meaning) in &[(VEOF, VMIN), (VEOL, VTIME)] {
                if is_whole && self.characters[name] != was.characters[name] {
                    self.characters[meaning] = self.characters[name];
                    self.characters[name] = was.characters[name];
                }
            }
        }
        for (index, &new) in self.characters.iter().enumerate() {
            if let (true, Some(character)) =
                (is_whole || index < OLD_COUNT, termios.character(index))
            {
                *character = new;
            }
        }
        let merge = |word: u32, index: usize| word & !0xffff | u32::from(self.flags[index]);
        (termios.input, termios.output) = (merge(termios.input, 0), merge(termios.output, 1));
        (termios.control, termios.local) = (merge(termios.control, 2), merge(termios.local, 3));
        // A termio has one speed, so the input speed follows a new one.
        if u32::from(self.flags[2] ^ was.flags[2]) & SPEED != 0 {
            termios.control &= !(SPEED << INPUT_SPEED_SHIFT);
        }
        termios
    }
}

#[inline]
pub fn control(fd: c_int, request: u32, argument: Pointer<Termio>) -> Result<()> {
    let termios = Termios::of(fd)?;
    let when = match request {
        TCGETA => return argument.write(Termio::of(termios)),
        TCSETA => When::Now,
        TCSETAW => When::AfterDraining,
        _ => When::AfterFlushing,
    };
    argument.read()?.over(termios).give_to(fd, when).map(drop)
}
