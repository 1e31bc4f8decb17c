//! A child that borrows our memory while the calling thread sleeps, so the caller's size costs nothing.

use crate::c_runtime::checked;
use crate::job::list::List;
use crate::{Pid, Result};
use core::ffi::{c_int, c_void};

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

/// A closure. As `dyn FnMut`, each one would be compiled a second time, for `FnOnce`.
pub trait Action {
    fn act(&mut self);
}

impl<F: FnMut()> Action for F {
    fn act(&mut self) {
        self();
    }
}

unsafe extern "C" fn enter(action: *mut c_void) -> c_int {
    // SAFETY: this is the action that `run` was given, and `run` sleeps until we are done with it.
    unsafe { (*action.cast::<&mut dyn Action>()).act() };
    0
}

/// Runs `action` in a child, and returns when that has exited or called exec. `flags` are more of
/// clone(2)'s, and `CLONE_PIDFD` among them fills `pidfd`.
///
/// # Safety
///
/// All signals are blocked.
pub unsafe fn run(flags: c_int, pidfd: &mut c_int, mut action: &mut dyn Action) -> Result<Pid> {
    let mut stack = List::<u8>::new();
    let end = stack.reserve(STACK_SIZE)?.wrapping_add(STACK_SIZE);
    let top = end.map_addr(|address| address & !(STACK_ALIGNMENT - 1));
    let (flags, argument) = (libc::CLONE_VM | libc::CLONE_VFORK | flags, (&raw mut action).cast());
    // SAFETY: the child has that stack to itself, and we sleep until it has done with it.
    checked(|| unsafe { clone(enter, top.cast(), flags, argument, core::ptr::from_mut(pidfd)) })
}
