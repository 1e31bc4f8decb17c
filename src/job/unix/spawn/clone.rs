//! On Linux the child borrows our memory until it calls exec, so the caller's size costs nothing.

use super::super::errors::is_out_of_descriptors;
use super::super::handle::Handle;
use super::super::host::{Pidfd, Watch};
use super::child::Plan;
use crate::c_runtime::checked;
use crate::job::list::List;
use crate::plumbing::Descriptor;
use crate::{Error, Result};
use core::ffi::{c_int, c_void};

pub const SHARES_MEMORY: bool = true;

/// The child's stack is on the heap, because the calling thread's may be small.
const STACK_SIZE: usize = 64 * 1024;
const STACK_ALIGNMENT: usize = 16;

unsafe extern "C" {
    /// ThreadSanitizer wraps glibc's plain name, and takes every call of that for a fork.
    #[cfg_attr(target_env = "gnu", link_name = "__clone")]
    fn clone(
        start: unsafe extern "C" fn(*mut c_void) -> c_int,
        stack: *mut c_void,
        flags: c_int,
        argument: *mut c_void,
        ...
    ) -> c_int;
}

unsafe extern "C" fn enter(plan: *mut c_void) -> c_int {
    // SAFETY: this is the plan that `start` was given, and `start` sleeps until we are done with it.
    unsafe { (*plan.cast::<Plan>()).carry_out() }
}

/// # Safety
///
/// The plan's command is valid, and all signals are blocked.
pub unsafe fn start(plan: &Plan) -> Result<Handle> {
    let mut stack = List::<u8>::new();
    let end = stack.reserve(STACK_SIZE)?.wrapping_add(STACK_SIZE);
    let top = end.map_addr(|address| address & !(STACK_ALIGNMENT - 1));
    let argument = core::ptr::from_ref(plan).cast_mut().cast();
    let mut pidfd: c_int = -1;
    let mut clone_with = |more: c_int| {
        let flags = libc::CLONE_VM | libc::CLONE_VFORK | libc::SIGCHLD | more;
        pidfd = -1;
        // SAFETY: the child has that stack to itself, and we sleep until it has done with it.
        checked(|| unsafe { clone(enter, top.cast(), flags, argument, &raw mut pidfd) })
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
