//! A descriptor that stands for one process for ever, whoever has its ID later.

use super::super::clock;
use super::super::descriptor::Descriptor;
use super::{DIRECTORY, Process, check_that_proc_is_ours};
use crate::c_runtime::checked;
use crate::linux_syscall::syscall;
use crate::{Error, Pid, Result, backend};
use core::ffi::c_int;

/// It is a pidfd where the kernel has those, and otherwise the process's directory in /proc.
pub struct Handle {
    id: Pid,
    descriptor: Descriptor,
    is_pidfd: bool,
}

/// The kernel's `struct pidfd_info`.
#[repr(C)]
struct Information {
    /// What is asked for, and then what is given.
    mask: u64,
    unused: [u32; 13],
    status: c_int,
}

impl Handle {
    /// Android kills an app for a call that it does not know.
    pub const MAY_USE_PIDFD: bool = cfg!(all(backend = "linux", target_os = "linux"));

    /// `ESRCH` if there is no such process.
    #[inline]
    pub fn open(id: Pid) -> Result<Self> {
        // SAFETY: takes only numbers.
        let open_pidfd = || unsafe { syscall(libc::SYS_pidfd_open, [id as usize, 0]) };
        let pidfd = if Self::MAY_USE_PIDFD { open_pidfd().ok() } else { None };
        Self::with_pidfd(id, pidfd.map(Descriptor))
    }

    #[inline]
    pub fn with_pidfd(id: Pid, pidfd: Option<Descriptor>) -> Result<Self> {
        if let Some(descriptor) = pidfd {
            let handle = Self { id, descriptor: descriptor.above_stdio()?, is_pidfd: true };
            // A sandbox may allow the descriptor, and refuse what is done with it.
            if let Ok(()) | Err(Error::ESRCH) = handle.send(0, 0) {
                return Ok(handle);
            }
        }
        check_that_proc_is_ours()?;
        match super::open(id, &DIRECTORY, libc::O_RDONLY | libc::O_DIRECTORY) {
            Ok(descriptor) => Ok(Self { id, descriptor, is_pidfd: false }),
            Err(_) if backend::kill(id, 0) == Err(Error::ESRCH) => Err(Error::ESRCH),
            Err(error) => Err(error),
        }
    }

    #[cold]
    #[inline]
    fn send(&self, signal: c_int, flags: usize) -> Result<()> {
        let arguments = [self.descriptor.0 as usize, signal as usize, 0, flags];
        // SAFETY: takes only numbers, and no `siginfo_t`.
        unsafe { syscall(libc::SYS_pidfd_send_signal, arguments) }.map(drop)
    }

    /// Whether it has not been reaped.
    #[inline]
    pub fn holds_its_id(&self) -> bool {
        if self.is_pidfd {
            return self.send(0, 0) != Err(Error::ESRCH);
        }
        // SAFETY: the path is a C string.
        checked(|| unsafe { libc::faccessat(self.descriptor.0, c"stat".as_ptr(), libc::F_OK, 0) })
            .is_ok()
    }

    /// A pidfd can be read once its process has exited.
    #[inline]
    fn becomes_readable(&self, time: Option<u64>) -> bool {
        let mut watch = libc::pollfd { fd: self.descriptor.0, events: libc::POLLIN, revents: 0 };
        let time = time.map_or(-1, |time| time.min(c_int::MAX as u64) as c_int);
        // SAFETY: the call reads and updates one `pollfd`.
        checked(|| unsafe { libc::poll(&mut watch, 1, time) }) == Ok(1)
    }

    #[inline]
    pub fn has_exited(&self) -> bool {
        if self.is_pidfd {
            return self.becomes_readable(Some(0));
        }
        Process::read(self.id).is_some_and(|process| !process.is_alive) || !self.holds_its_id()
    }

    /// It may return sooner. False if there is no such event to wait for.
    #[inline]
    pub fn await_exit(&self, time: Option<u64>) -> bool {
        if self.is_pidfd {
            self.becomes_readable(time);
        }
        self.is_pidfd
    }

    #[cold]
    #[inline]
    pub fn signal(&self, signal: c_int) -> Result<()> {
        if self.is_pidfd {
            self.send(signal, 0)
        } else if self.holds_its_id() {
            backend::kill(self.id, signal)
        } else {
            Err(Error::ESRCH)
        }
    }

    /// Signals the group that it led, even once it is reaped. `None` before Linux 6.9.
    #[inline]
    pub fn signal_group(&self, signal: c_int) -> Option<Result<()>> {
        const PROCESS_GROUP: usize = 1 << 2;
        if !self.is_pidfd {
            return None;
        }
        match self.send(signal, PROCESS_GROUP) {
            // Signal 0 tells an unknown flag from a bad signal.
            Err(Error::EINVAL) if self.send(0, PROCESS_GROUP) == Err(Error::EINVAL) => None,
            result => Some(result),
        }
    }

    /// For a process that has exited, and that someone else reaps. `None` before Linux 6.15.
    #[inline]
    pub fn status_after_reaping(&self) -> Option<c_int> {
        const GET_INFORMATION: usize = 0xc040_ff0b;
        const EXIT: u64 = 1 << 3;
        /// The status is there only once the reaping is over, which may be happening now.
        const ATTEMPTS: usize = 50;

        if !self.is_pidfd {
            return None;
        }
        for _ in 0..ATTEMPTS {
            let mut information = Information { mask: EXIT, unused: [0; 13], status: 0 };
            let arguments =
                [self.descriptor.0 as usize, GET_INFORMATION, &raw mut information as usize];
            // SAFETY: the kernel fills that structure.
            unsafe { syscall(libc::SYS_ioctl, arguments) }.ok()?;
            if information.mask & EXIT != 0 {
                return Some(information.status);
            }
            clock::pause(None);
        }
        None
    }
}
