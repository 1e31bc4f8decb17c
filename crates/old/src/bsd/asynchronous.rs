//! `SIGIO`. BSD discarded it by default. On Linux it kills, and a terminal sends it to the whole job.

use super::signals;
use crate::linux::descriptor::fcntl;
use crate::linux::process;
use crate::linux::termios::Termios;
use core::ffi::c_int;
use pgrp::Result;
use pgrp::c_runtime::to_c;

const F_GETOWN_EX: c_int = 16;
const F_OWNER_PGRP: c_int = 2;

/// Gives the owner of a descriptor. A group is negative, which `F_GETOWN` cannot tell from an error.
#[inline]
fn owner(fd: c_int) -> Result<c_int> {
    let mut answer: [c_int; 2] = [0; 2];
    // SAFETY: the kernel writes a `struct f_owner_ex`, which is two `int`s.
    unsafe { fcntl(fd, F_GETOWN_EX, &raw mut answer as usize) }?;
    Ok(if answer[0] == F_OWNER_PGRP { answer[1].wrapping_neg() } else { answer[1] })
}

/// Makes `SIGIO` harmless, and keeps it from the rest of the job, before `fd` is made asynchronous.
#[inline]
pub fn prepare(fd: c_int) {
    signals::restate(libc::SIGIO);
    if Termios::of(fd).is_ok() && owner(fd) == Ok(0) {
        // SAFETY: `F_SETOWN` takes a number, and no pointer.
        let _ = unsafe { fcntl(fd, libc::F_SETOWN, process::id() as usize) };
    }
}

entries! {
    fn pgrp_old_fcntl(fd: c_int, request: c_int, argument: usize) -> c_int {
        if request == libc::F_SETFL && argument as c_int & libc::O_ASYNC != 0 {
            prepare(fd);
        }
        // SAFETY: the request and its argument are the ones that the program gave together.
        to_c(if request == libc::F_GETOWN { owner(fd) } else { unsafe { fcntl(fd, request, argument) } })
    }
}
