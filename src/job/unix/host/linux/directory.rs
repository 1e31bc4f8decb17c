//! A process's directory in /proc, which stands for it where there is no pidfd.

use super::{mounts, procfs};
use crate::job::unix::errors::UNPROVEN;
use crate::job::unix::shortage::with_free_descriptors;
use crate::job::unix::{files, waiting};
use crate::linux_syscall::syscall;
use crate::plumbing::Descriptor;
use crate::{Error, Pid, Result};
use core::ffi::{CStr, c_int};

pub struct Directory {
    descriptor: Descriptor,
    id: Pid,
    start_time: u64,
}

impl Directory {
    /// Gives `None` if the process has gone or is hidden.
    pub fn open(id: Pid) -> Result<Option<Self>> {
        let Some(status) = procfs::status(id)? else { return Ok(None) };
        let Some(descriptor) = procfs::directory(id)? else { return Ok(None) };
        let descriptor = files::above_stdio(descriptor)?;
        Ok(Some(Self { descriptor, id, start_time: status.start_time }))
    }

    /// Linux shuts the directory when the process is reaped. A sandbox may refuse to look at it,
    /// and gVisor's stays open. So its word is taken for "no", and "yes" needs a second witness.
    pub fn is_unreaped(&self) -> Result<bool> {
        let access = look_at(self.descriptor.raw(), c".");
        if access == Err(Error::ESRCH) {
            return Ok(false);
        }
        match (with_free_descriptors(|| procfs::status(self.id)), access) {
            (Ok(Some(status)), _) => Ok(status.start_time == self.start_time),
            // The directory itself may have taken the last descriptor.
            (Err(Error::EMFILE), Ok(())) => Ok(true),
            (_, Ok(())) if waiting::peek(self.id).is_ok() => Ok(true),
            (Ok(None), Err(Error::ENOENT | Error::EPERM)) if hidepid_is_the_refuser()? => Ok(true),
            (Ok(None), _) => Err(UNPROVEN),
            (Err(error), _) => Err(error),
        }
    }
}

fn hidepid_is_the_refuser() -> Result<bool> {
    Ok(look_at(libc::AT_FDCWD, c"/").is_ok() && with_free_descriptors(mounts::may_hide_processes)?)
}

/// glibc's `faccessat` would make a newer call, which some containers refuse.
fn look_at(directory: c_int, name: &CStr) -> Result<()> {
    let arguments = [directory as usize, name.as_ptr() as usize, libc::F_OK as usize];
    // SAFETY: the kernel only reads the name, which is a C string.
    unsafe { syscall(libc::SYS_faccessat as _, arguments) }.map(drop)
}
