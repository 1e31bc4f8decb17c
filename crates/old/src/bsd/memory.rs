//! Makes saving and restoring exact, though neither kind of modes can say all that the other can.
//!
//! What we give a terminal is always the wanted modes laid over a termios that we found there, never
//! over one of our own making. So to come back to the saved modes, in any number of steps, is to come
//! back to that termios.

use super::modes::Modes;
use crate::linux::descriptor::device_of;
use crate::linux::guarded::Guarded;
use crate::linux::termios::{self, Exchange, Termios, When};
use core::ffi::c_int;
use pgrp::Result;

#[derive(Clone, Copy)]
pub struct Memory {
    /// The terminal's device number, plus one.
    terminal: u64,
    /// What others have given it, the latest first. The last is the first that we ever saw.
    found: [Termios; 4],
    /// What it had when we last looked, and the modes that this stood for.
    termios: Termios,
    pub modes: Modes,
    /// Whether the program has chosen the old line discipline, which changes nothing else.
    pub is_old_discipline: bool,
    /// Whether the program itself has set `LPASS8` or `LLITOUT`. Linux starts with the first on,
    /// and that must not cancel the parity that a program asks for.
    pub wants_eight_bits: bool,
    /// Whether we have stopped its output through the master.
    pub is_stopped: bool,
}

struct Terminals {
    known: [Memory; 8],
    next: usize,
}

#[unsafe(export_name = "pgrp_old_state")]
// SAFETY: it holds only integers and flags, and zeroes mean that nothing is known.
static TERMINALS: Guarded<Terminals> = Guarded::new(unsafe { core::mem::zeroed() });

/// Gives a number that is the same for a terminal's every name, `/dev/tty` included.
#[inline]
fn identify(fd: c_int) -> u64 {
    let device = termios::exchange(fd, Exchange::Device, 0).map(|device| u64::from(device as u32));
    // Emulators lack that request.
    let device = device.or_else(|_| device_of(fd));
    device.unwrap_or(0).wrapping_add(1)
}

impl Memory {
    /// Gives what is known of the terminal, brought up to date.
    #[inline]
    pub fn recall(fd: c_int) -> Result<Self> {
        let (termios, terminal) = (Termios::of(fd)?, identify(fd));
        let known = TERMINALS.with(|terminals| {
            terminals.known.iter().find(|each| each.terminal == terminal).copied()
        });
        let modes = Modes::of(termios);
        let memory = match known {
            Some(known) if known.termios == termios => return Ok(known),
            Some(known @ Self { found: [latest, before, _, first], .. }) => {
                let found =
                    if latest == termios { known.found } else { [termios, latest, before, first] };
                Self { found, termios, modes, ..known }
            }
            None => Self {
                terminal,
                found: [termios; 4],
                termios,
                modes,
                is_old_discipline: false,
                wants_eight_bits: false,
                is_stopped: false,
            },
        };
        memory.store();
        Ok(memory)
    }

    #[inline]
    pub fn store(&self) {
        TERMINALS.with(|terminals| {
            let known = terminals.known.iter().position(|each| each.terminal == self.terminal);
            let at = known.unwrap_or_else(|| {
                terminals.next = terminals.next.wrapping_add(1);
                terminals.next
            });
            terminals.known[at % terminals.known.len()] = *self;
        });
    }

    /// Sets the terminal's modes. Those that it was found with bring back exactly that termios.
    #[inline]
    pub fn give(mut self, fd: c_int, modes: Modes, when: When) -> Result<()> {
        let saved = self.found.iter().find(|&&found| Modes::of(found) == modes).copied();
        self.found[0] = saved.unwrap_or(self.found[0]);
        let mut termios = modes.over(self.found[0], self.wants_eight_bits);
        if saved.is_none() {
            modes.put_one_byte_reads(&mut termios);
        }
        termios.give_to(fd, when)?;
        // The kernel keeps only what the device can do.
        Self { termios: Termios::of(fd)?, modes, ..self }.store();
        Ok(())
    }
}
