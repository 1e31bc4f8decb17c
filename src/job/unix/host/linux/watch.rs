//! What stands for one process: a pidfd, or failing that its directory in /proc.

use super::directory::Directory;
use super::pidfd::Pidfd;
use crate::job::unix::tracing::Identity;
use crate::{Error, Pid, Result, backend};
use core::ffi::c_int;

pub enum Watch {
    Pidfd(Pidfd),
    Directory(Directory),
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
        match Directory::open(id)? {
            Some(directory) => Ok(Self::Directory(directory)),
            None if backend::kill(id, 0) == Err(Error::ESRCH) => Err(Error::ESRCH),
            None => Err(Error::ENOSYS),
        }
    }

    /// False if it surely stands for another process.
    pub fn could_be(&self, identity: Identity) -> Result<bool> {
        match (self, identity) {
            (Self::Pidfd(pidfd), Identity::Serial { number, .. }) => {
                Ok(pidfd.serial()? == Some(number))
            }
            _ => Ok(true),
        }
    }

    pub fn is_unreaped(&self) -> Result<bool> {
        match self {
            Self::Pidfd(pidfd) => pidfd.is_unreaped(),
            Self::Directory(directory) => directory.is_unreaped(),
        }
    }

    /// A descriptor that is readable once the process has exited.
    pub fn exit_event(&self) -> Result<c_int> {
        self.pidfd().map(Pidfd::raw).ok_or(Error::ENOTSUP)
    }

    /// Gives `None` if the only way is by its ID.
    pub fn signal(&self, signal: c_int) -> Option<Result<()>> {
        self.pidfd()?.signal(signal)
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
