//! A caller may have no free descriptor, and its jobs must still be found and ended.

use crate::Result;

/// Runs `action`, which opens a few descriptors, closes them, and uses no other. After `EMFILE` it
/// runs again in a brief child, which makes room in its own copy of the caller's descriptors. That
/// child has no exit signal, so the program gets no `SIGCHLD` and its `wait` sees nothing.
#[cfg(backend = "linux")]
pub fn with_free_descriptors<T>(mut action: impl FnMut() -> Result<T>) -> Result<T> {
    let mut result = action();
    if matches!(result, Err(crate::Error::EMFILE)) {
        in_a_child_with_room(&mut || result = action());
    }
    result
}

#[cfg(backend = "linux")]
fn in_a_child_with_room(action: &mut dyn super::vfork::Action) {
    use crate::backend::{self, Signals};
    use crate::plumbing::Descriptor;

    let caller = backend::getpid();
    let mut make_room_and_act = || {
        // After `unshare`, a child is in another PID namespace, where our IDs mean nothing.
        if backend::getppid() == caller {
            for fd in libc::STDERR_FILENO..libc::STDERR_FILENO + 4 {
                // SAFETY: the child has its own descriptors, and no use for those that it was given.
                drop(unsafe { Descriptor::from_raw(fd) });
            }
            action.act();
        }
    };
    let _ = backend::with_blocked(Signals::All, || {
        // SAFETY: all signals are blocked.
        let child = unsafe { super::vfork::run(0, &mut -1, &mut make_room_and_act) }?;
        Ok(super::waiting::reap(child, libc::__WALL))
    });
}

/// The BSDs need no descriptor to find a process.
#[cfg(not(backend = "linux"))]
pub fn with_free_descriptors<T>(mut action: impl FnMut() -> Result<T>) -> Result<T> {
    action()
}
