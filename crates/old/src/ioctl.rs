//! `ioctl`, which hands each request to whoever serves it.

use super::bsd::{asynchronous, control, group_0};
use super::pointer::Pointer;
use super::requests::{self, TCGETA, TCSETAF};
use super::sysv::termio;
use core::ffi::{c_int, c_ulong};
use pgrp::c_runtime::to_c;

entries! {
    fn pgrp_old_ioctl(fd: c_int, request: c_ulong, argument: Pointer) -> c_int {
        // Old code passes an `int`, and the kernel reads no more.
        let number = request as u32;
        if number == requests::FIOASYNC && argument.read().is_ok_and(|is_on: c_int| is_on != 0) {
            asynchronous::prepare(fd);
        }
        match number {
            TCGETA..=TCSETAF => to_c(termio::control(fd, number, argument)),
            // SAFETY: the argument is our caller's.
            _ if requests::is_ours(number) => unsafe { control::pgrp_old_control::pgrp_old_control(fd, number, argument) },
            _ if number == libc::TIOCNOTTY as u32 => to_c(group_0::shed_terminal(fd)),
            _ if number == libc::TIOCSPGRP as u32 => to_c(argument.read().and_then(|group| group_0::set_foreground(fd, group))),
            // SAFETY: as above.
            _ => unsafe { libc::ioctl(fd, request as _, argument.0) },
        }
    }
}
