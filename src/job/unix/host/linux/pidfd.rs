//! A descriptor that stands for one process for ever, whoever has its ID later. Linux has had them
//! since 5.3. The names are those of <linux/pidfd.h>.

use super::procfs;
use crate::job::unix::clock::{self, Instant};
use crate::job::unix::errors::{UNPROVEN, is_out_of_descriptors};
use crate::job::unix::files;
use crate::linux_syscall::{syscall, waitid};
use crate::plumbing::Descriptor;
use crate::{Error, Pid, Result};
use core::ffi::c_int;

const P_PIDFD: libc::idtype_t = 3;
const PIDFD_SIGNAL_PROCESS_GROUP: usize = 1 << 2;
const PIDFD_GET_INFO: usize = 0xc040_ff0b;
const PIDFD_INFO_PID: u64 = 1 << 0;
const PIDFD_INFO_EXIT: u64 = 1 << 3;

/// The first version of `struct pidfd_info`.
#[repr(C)]
#[derive(Default)]
struct PidfdInfo {
    /// What is asked for, and then what is given.
    mask: u64,
    cgroupid: u64,
    pid: u32,
    tgid: u32,
    ppid: u32,
    credentials: [u32; 8],
    exit_code: c_int,
}

pub struct Pidfd(Descriptor);

/// Whether the error may pass. Any other says that the kernel or a sandbox does not offer the call.
fn is_shortage(error: Error) -> bool {
    is_out_of_descriptors(error) || error == Error::ENOMEM
}

impl Pidfd {
    /// Android kills an app for a call that it does not know, and the posix backend makes none.
    pub const MAY_BE_USED: bool = cfg!(all(backend = "linux", target_os = "linux"));

    /// Gives `None` if the kernel has no pidfds, or no process has this ID.
    pub fn open(id: Pid) -> Result<Option<Self>> {
        if !Self::MAY_BE_USED {
            return Ok(None);
        }
        // SAFETY: the call takes only numbers.
        match unsafe { syscall(libc::SYS_pidfd_open as _, [id as usize, 0]) } {
            // SAFETY: the descriptor is new.
            Ok(fd) => Ok(Some(Self(unsafe { Descriptor::from_raw(fd) }))),
            Err(error) if is_shortage(error) => Err(error),
            Err(_) => Ok(None),
        }
    }

    #[cfg(backend = "linux")]
    pub fn from_clone(descriptor: Descriptor) -> Self {
        Self(descriptor)
    }

    /// Makes it fit to keep. Gives `None` if a sandbox allows the descriptor, but not its use.
    pub fn for_keeping(self) -> Result<Option<Self>> {
        let kept = Self(files::above_stdio(self.0)?);
        match kept.signal(0) {
            Some(Err(error)) if is_shortage(error) => Err(error),
            Some(Ok(()) | Err(Error::ESRCH | Error::EPERM)) => Ok(Some(kept)),
            _ => Ok(None),
        }
    }

    pub fn raw(&self) -> c_int {
        self.0.raw()
    }

    /// Gives `None` if a sandbox refuses the call, which it may start to do at any time.
    fn send(&self, signal: c_int, flags: usize) -> Option<Result<()>> {
        let send_to = |fd: c_int| {
            // SAFETY: the one pointer, to a `siginfo_t`, is null.
            unsafe {
                syscall(libc::SYS_pidfd_send_signal as _, [fd as usize, signal as usize, 0, flags])
            }
        };
        match send_to(self.raw()) {
            Err(Error::ENOSYS) => None,
            // A sandbox gives this even for a bad descriptor, and the kernel does not.
            Err(Error::EPERM) if send_to(-1) == Err(Error::EPERM) => None,
            result => Some(result.map(drop)),
        }
    }

    /// Gives `None` if a sandbox refuses the call.
    pub fn signal(&self, signal: c_int) -> Option<Result<()>> {
        self.send(signal, 0)
    }

    /// Signals the group that has had its ID, even once it is reaped. Gives `None` before Linux 6.9.
    pub fn signal_group(&self, signal: c_int) -> Option<Result<()>> {
        let send = |signal| self.send(signal, PIDFD_SIGNAL_PROCESS_GROUP);
        match send(signal)? {
            // Signal 0 tells an unknown flag from a bad signal.
            Err(Error::EINVAL) if signal == 0 || send(0)? == Err(Error::EINVAL) => None,
            result => Some(result),
        }
    }

    pub fn is_unreaped(&self) -> Result<bool> {
        match self.signal(0) {
            Some(Ok(()) | Err(Error::EPERM)) => Ok(true),
            Some(Err(Error::ESRCH)) => Ok(false),
            Some(Err(error)) => Err(error),
            None if !self.has_exited()? => Ok(true),
            // Only its parent can now tell a zombie.
            None => {
                let options = libc::WEXITED | libc::WNOHANG | libc::WNOWAIT;
                waitid(P_PIDFD, self.raw(), options).map(|_| true).or(Err(UNPROVEN))
            }
        }
    }

    pub fn has_exited(&self) -> Result<bool> {
        files::await_readable(self.raw(), Instant::default())
    }

    /// Its inode's number. That is unique from Linux 6.9, which also brought the signal to a group.
    /// A 32-bit kernel may give the same number out again, and a 32-bit program may be on one.
    pub fn serial(&self) -> Result<Option<u64>> {
        if cfg!(target_pointer_width = "32") {
            return Ok(None);
        }
        match self.signal_group(0) {
            Some(Ok(()) | Err(Error::ESRCH | Error::EPERM)) => {
                procfs::file_status(self.raw(), c"").map(|status| Some(status.st_ino as _))
            }
            Some(Err(error)) if is_shortage(error) => Err(error),
            _ => Ok(None),
        }
    }

    fn info(&self, mask: u64) -> Result<PidfdInfo> {
        let mut info = PidfdInfo { mask, ..PidfdInfo::default() };
        let arguments = [self.raw() as usize, PIDFD_GET_INFO, &raw mut info as usize];
        // SAFETY: the request's number holds the structure's size, and the kernel writes no more.
        unsafe { syscall(libc::SYS_ioctl as _, arguments) }?;
        Ok(info)
    }

    /// Gives `None` before Linux 6.13, and once it is reaped.
    pub fn parent(&self) -> Result<Option<Pid>> {
        match self.info(PIDFD_INFO_PID) {
            Ok(info) => Ok(Some(info.ppid as Pid)),
            Err(error) if is_shortage(error) => Err(error),
            Err(_) => Ok(None),
        }
    }

    /// The wait status of a process that has exited, and that someone else reaps. Gives `None`
    /// before Linux 6.15.
    pub fn status_after_reaping(&self) -> Option<c_int> {
        /// The status is there only once the reaping is over, and midway the answer is `ESRCH`.
        const ATTEMPTS: usize = 50;

        for _ in 0..ATTEMPTS {
            match self.info(PIDFD_INFO_EXIT) {
                Ok(info) if info.mask & PIDFD_INFO_EXIT != 0 => return Some(info.exit_code),
                Ok(_) | Err(Error::ESRCH) => clock::pause(),
                Err(_) => break,
            }
        }
        None
    }
}
