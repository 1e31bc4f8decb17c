//! On Linux the child borrows our memory until it calls exec.

use super::super::errors::is_out_of_descriptors;
use super::super::handle::Handle;
use super::super::host::{Pidfd, Watch};
use super::super::vfork;
use super::child::Plan;
use crate::plumbing::Descriptor;
use crate::{Error, Result};
use core::ffi::c_int;

pub const SHARES_MEMORY: bool = true;

/// # Safety
///
/// The plan's command is valid, and all signals are blocked.
pub unsafe fn start(plan: &Plan) -> Result<Handle> {
    let mut pidfd: c_int = -1;
    let mut clone_with = |more: c_int| {
        pidfd = -1;
        // SAFETY: the caller vouches for the signals and the command, and the action runs in a new child.
        unsafe { vfork::run(libc::SIGCHLD | more, &mut pidfd, &mut || plan.carry_out()) }
    };
    // An old kernel ignores the flag, and an emulator refuses it.
    let id = match clone_with(if Pidfd::MAY_BE_USED { libc::CLONE_PIDFD } else { 0 }) {
        Err(error) if error == Error::EINVAL || is_out_of_descriptors(error) => clone_with(0)?,
        result => result?,
    };
    let watch = match pidfd {
        -1 => Watch::open(id),
        // SAFETY: the kernel has just made the descriptor, for us alone.
        fd => Watch::with_pidfd(id, Some(Pidfd::from_clone(unsafe { Descriptor::from_raw(fd) }))),
    };
    Ok(Handle::new(id, watch))
}
