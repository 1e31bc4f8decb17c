//! What stands for one process: its ID with its start time, and a kqueue that tells of its exit.

use super::describe;
use crate::c_runtime::checked;
use crate::job::unix::clock::Instant;
use crate::job::unix::tracing::{Description, Identity, Process};
use crate::job::unix::{files, os};
use crate::plumbing::Descriptor;
use crate::{Error, Pid, Result, backend};
use core::ffi::c_int;
use core::mem::{self, MaybeUninit};
use core::ptr::{null, null_mut};

pub struct Watch {
    process: Process,
    /// Its one event is never collected, so it stays readable.
    queue: Result<Descriptor>,
    /// A forked child does not inherit a kqueue, so there the number may mean another file.
    creator: Pid,
}

impl Watch {
    /// Gives `ESRCH` if there is no such process.
    pub fn open(id: Pid) -> Result<Self> {
        let queue = exit_queue(id);
        let Description::Present(process) = describe(id)? else { return Err(Error::ESRCH) };
        Ok(Self { process, queue, creator: backend::getpid()? })
    }

    /// False if it surely stands for another process.
    pub fn could_be(&self, identity: Identity) -> Result<bool> {
        Ok(self.process.identity.could_be(identity))
    }

    pub fn is_unreaped(&self) -> Result<bool> {
        // The event comes even for a process that has since become hidden from us.
        let has_exited =
            self.exit_event().and_then(|event| files::await_readable(event, Instant::default()));
        if has_exited == Ok(false) {
            return Ok(true);
        }
        match describe(self.process.id) {
            Err(Error::EPERM) => Ok(true),
            description => Ok(description?.if_still(&self.process).is_some()),
        }
    }

    /// A descriptor that is readable once the process is exiting, a moment before it is a zombie.
    /// It gives `ESRCH` if the process was already exiting when the watch began.
    pub fn exit_event(&self) -> Result<c_int> {
        match &self.queue {
            _ if backend::getpid() != Ok(self.creator) => Err(Error::ENOTSUP),
            Ok(queue) => Ok(queue.raw()),
            Err(error) => Err(*error),
        }
    }

    /// Gives `None`, because the only way is by its ID.
    pub fn signal(&self, _: c_int) -> Option<Result<()>> {
        None
    }

    /// Gives `None`, because the only way is by its ID.
    pub fn signal_group(&self, _: c_int) -> Option<Result<()>> {
        None
    }

    pub fn status_after_reaping(&self) -> Option<c_int> {
        None
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        if backend::getpid() != Ok(self.creator) {
            mem::forget(mem::replace(&mut self.queue, Err(Error::ENOTSUP)));
        }
    }
}

fn exit_queue(id: Pid) -> Result<Descriptor> {
    // SAFETY: the call takes no argument, and no one else has the descriptor that it makes.
    let queue = unsafe { Descriptor::from_raw(checked(|| libc::kqueue())?) };
    os::close_on_exec(queue.raw())?;
    let queue = files::above_stdio(queue)?;

    // SAFETY: zeroes are a valid event.
    let mut exit = unsafe { MaybeUninit::<libc::kevent>::zeroed().assume_init() };
    exit.ident = id as _;
    exit.filter = libc::EVFILT_PROC;
    exit.flags = libc::EV_ADD;
    exit.fflags = libc::NOTE_EXIT;
    // SAFETY: the call reads one event, and is given no room to write any.
    checked(|| unsafe { libc::kevent(queue.raw(), &exit, 1, null_mut(), 0, null()) })?;
    Ok(queue)
}
