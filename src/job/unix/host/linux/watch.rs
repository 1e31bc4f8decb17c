//! What stands for one process: a pidfd, or failing that its directory in /proc.

use super::pidfd::Pidfd;
use super::procfs;
use crate::c_runtime::checked;
use crate::job::unix::files;
use crate::job::unix::tracing::Identity;
use crate::plumbing::Descriptor;
use crate::{Error, Pid, Result, backend};
use core::ffi::c_int;
use core::mem::MaybeUninit;

pub enum Watch {
    Pidfd(Pidfd),
    Directory(Descriptor),
}

impl Watch {
    /// Gives `ESRCH` if there is no such process, and `ENOSYS` if nothing can stand for it.
    pub fn open(id: Pid) -> Result<Self> {
        Self::with_pidfd(id, Pidfd::open(id)?)
    }

    pub fn with_pidfd(id: Pid, pidfd: Option<Pidfd>) -> Result<Self> {
        if let Some(pidfd) = pidfd.map_or(Ok(None), Pidfd::for_keeping)? {
            return Ok(Self::Pidfd(pidfd));
        }
        match procfs::directory(id)? {
            Some(directory) => files::above_stdio(directory).map(Self::Directory),
            None if backend::kill(id, 0) == Err(Error::ESRCH) => Err(Error::ESRCH),
            None => Err(Error::ENOSYS),
        }
    }

    /// False if it surely stands for another process.
    pub fn could_be(&self, identity: Identity) -> Result<bool> {
        match (self, identity) {
            (Self::Pidfd(pidfd), Identity::Serial(serial)) => Ok(pidfd.serial()? == Some(serial)),
            _ => Ok(true),
        }
    }

    pub fn is_unreaped(&self) -> Result<bool> {
        match self {
            Self::Pidfd(pidfd) => match pidfd.signal(0) {
                Ok(()) | Err(Error::EPERM) => Ok(true),
                Err(Error::ESRCH) => Ok(false),
                Err(error) => Err(error),
            },
            Self::Directory(directory) => has_process(directory),
        }
    }

    /// A descriptor that is readable once the process has exited.
    pub fn exit_event(&self) -> Result<c_int> {
        self.pidfd().map(Pidfd::raw).ok_or(Error::ENOTSUP)
    }

    /// Gives `None` if the only way is by its ID.
    pub fn signal(&self, signal: c_int) -> Option<Result<()>> {
        self.pidfd().map(|pidfd| pidfd.signal(signal))
    }

    /// Gives `None` if the only way is by its ID.
    pub fn signal_group(&self, signal: c_int) -> Option<Result<()>> {
        self.pidfd()?.signal_group(signal)
    }

    pub fn status_after_reaping(&self) -> Option<c_int> {
        self.pidfd()?.status_after_reaping()
    }

    fn pidfd(&self) -> Option<&Pidfd> {
        match self {
            Self::Pidfd(pidfd) => Some(pidfd),
            Self::Directory(_) => None,
        }
    }
}

/// A reaped process's directory is empty. So is a hidden one's, but only that one refuses `fstat`.
fn has_process(directory: &Descriptor) -> Result<bool> {
    let (fd, mut status) = (directory.raw(), MaybeUninit::<libc::stat64>::uninit());
    // SAFETY: the call only reads the name, which is a C string.
    match checked(|| unsafe { libc::faccessat(fd, c"stat".as_ptr(), libc::F_OK, 0) }) {
        Ok(_) | Err(Error::EPERM) => return Ok(true),
        Err(Error::ENOENT | Error::ESRCH) => {}
        Err(error) => return Err(error),
    }
    // SAFETY: the call writes one `stat64`.
    match checked(|| unsafe { libc::fstat64(fd, status.as_mut_ptr()) }) {
        Ok(_) => Ok(false),
        Err(Error::ENOENT) => Ok(true),
        Err(error) => Err(error),
    }
}
