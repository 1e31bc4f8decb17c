//! `ioctl`, which hands each request to whoever serves it.

use super::bsd::{asynchronous, control, group_0};
use super::pointer::Pointer;
use super::requests::{self, TCGETA, TCSETAF};
use super::sysv::termio;
use core::ffi::{c_int, c_ulong, c_void};
use pgrp::c_runtime::to_c;

const TIOCNOTTY: u32 = libc::TIOCNOTTY as u32;
const TIOCSPGRP: u32 = libc::TIOCSPGRP as u32;

entries! {
    fn pgrp_old_ioctl(fd: c_int, request: c_ulong, argument: *mut c_void) -> c_int {
        // Old code passes an `int`, and the kernel reads no more.
        let number = request as u32;
        // SAFETY: this is called only for `FIOASYNC` and `TIOCSPGRP`, which each take an `int`.
        let read_int = || unsafe { Pointer::<c_int>::new(argument) }.read();
        if number == requests::FIOASYNC && read_int().is_ok_and(|is_on| is_on != 0) {
            asynchronous::prepare(fd);
        }
        match number {
            // SAFETY: each of these requests takes a `struct termio`.
            TCGETA..=TCSETAF => to_c(termio::control(fd, number, unsafe { Pointer::new(argument) })),
            // SAFETY: the request and its argument are passed on together.
            _ if requests::is_ours(number) => unsafe { control::pgrp_old_control::pgrp_old_control(fd, number, argument) },
            TIOCNOTTY => to_c(group_0::shed_terminal(fd)),
            TIOCSPGRP => to_c(read_int().and_then(|group| group_0::set_foreground(fd, group))),
            // SAFETY: this is the very call that the program made.
            _ => unsafe { libc::ioctl(fd, request as _, argument) },
        }
    }
}
