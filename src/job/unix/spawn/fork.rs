//! Without Linux's system calls, the child is a fork.

use super::super::handle::Handle;
use super::super::host::Watch;
use super::child::Plan;
use crate::c_runtime::checked;
use crate::{Pid, Result};

pub const SHARES_MEMORY: bool = false;

/// # Safety
///
/// The plan's command is valid, and all signals are blocked.
pub unsafe fn start(plan: &Plan) -> Result<Handle> {
    // SAFETY: the child makes only async-signal-safe calls.
    match checked(|| unsafe { libc::fork() } as Pid)? {
        // SAFETY: this is the new child, and the caller vouches for the command.
        0 => unsafe { plan.carry_out() },
        id => Ok(Handle::new(id, Watch::open(id))),
    }
}
