//! `SIGIO`. BSD discarded it by default. On Linux it kills, and a terminal sends it to the whole job.

use super::signals;
use crate::linux::descriptor::fcntl;
use crate::linux::termios::Termios;
use core::ffi::c_int;
use pgrp::Result;
use pgrp::c_runtime::to_c;

const GET_OWNER_AND_KIND: c_int = 16;
const OWNER_IS_A_GROUP: c_int = 2;

/// Negative for a group, which the plain request cannot tell from an error.
#[inline]
fn owner(fd: c_int) -> Result<c_int> {
    let mut answer: [c_int; 2] = [0; 2];
    // SAFETY: the kernel writes two numbers.
    unsafe { fcntl(fd, GET_OWNER_AND_KIND, &raw mut answer as usize) }?;
    Ok(if answer[0] == OWNER_IS_A_GROUP { answer[1].wrapping_neg() } else { answer[1] })
}

/// To be called before `fd` is made asynchronous.
#[inline]
pub fn prepare(fd: c_int) {
    signals::restate(libc::SIGIO);
    if Termios::of(fd).is_ok() && owner(fd) == Ok(0) {
        // SAFETY: both take only numbers.
        let _ = unsafe { fcntl(fd, libc::F_SETOWN, libc::getpid() as usize) };
    }
}

entries! {
    fn pgrp_old_fcntl(fd: c_int, request: c_int, argument: usize) -> c_int {
        if request == libc::F_SETFL && argument as c_int & libc::O_ASYNC != 0 {
            prepare(fd);
        }
        // SAFETY: the argument is our caller's.
        to_c(if request == libc::F_GETOWN { owner(fd) } else { unsafe { fcntl(fd, request, argument) } })
    }
}
