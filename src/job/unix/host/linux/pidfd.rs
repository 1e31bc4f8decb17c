//! A descriptor that stands for one process for ever, whoever has its ID later. Linux has had them
//! since 5.3. The names are those of <linux/pidfd.h>.

use crate::c_runtime::checked;
use crate::job::unix::clock::{self, Instant};
use crate::job::unix::errors::is_out_of_descriptors;
use crate::job::unix::files;
use crate::linux_syscall::syscall;
use crate::plumbing::Descriptor;
use crate::{Error, Pid, Result};
use core::ffi::c_int;
use core::mem::MaybeUninit;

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
    is_out_of_descriptors(error) || error.raw_os_error() == libc::ENOMEM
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
            Ok(()) | Err(Error::ESRCH) => Ok(Some(kept)),
            Err(error) if is_shortage(error) => Err(error),
            // A sandbox's refusal looks the same, but then our own process is refused too.
            Err(Error::EPERM) if Self::can_signal_ourselves()? => Ok(Some(kept)),
            Err(_) => Ok(None),
        }
    }

    fn can_signal_ourselves() -> Result<bool> {
        let own = Self::open(crate::backend::getpid()?)?;
        Ok(own.is_some_and(|own| own.signal(0).is_ok()))
    }

    pub fn raw(&self) -> c_int {
        self.0.raw()
    }

    fn send(&self, signal: c_int, flags: usize) -> Result<()> {
        let arguments = [self.raw() as usize, signal as usize, 0, flags];
        // SAFETY: the one pointer, to a `siginfo_t`, is null.
        unsafe { syscall(libc::SYS_pidfd_send_signal as _, arguments) }.map(drop)
    }

    pub fn signal(&self, signal: c_int) -> Result<()> {
        self.send(signal, 0)
    }

    /// Signals the group that has had its ID, even once it is reaped. Gives `None` before Linux 6.9.
    pub fn signal_group(&self, signal: c_int) -> Option<Result<()>> {
        let send = |signal| self.send(signal, PIDFD_SIGNAL_PROCESS_GROUP);
        match send(signal) {
            // Signal 0 tells an unknown flag from a bad signal.
            Err(Error::EINVAL) if signal == 0 || send(0) == Err(Error::EINVAL) => None,
            result => Some(result),
        }
    }

    pub fn has_exited(&self) -> Result<bool> {
        files::await_readable(self.raw(), Instant::default())
    }

    /// Its inode's number. That is unique from Linux 6.9, which also brought the signal to a group.
    pub fn serial(&self) -> Result<Option<u64>> {
        match self.signal_group(0) {
            None | Some(Err(Error::ENOSYS)) => return Ok(None),
            Some(Err(error)) if is_shortage(error) => return Err(error),
            Some(_) => {}
        }
        let mut status = MaybeUninit::<libc::stat64>::zeroed();
        // SAFETY: zeroes are a valid `stat64`, which the call then overwrites.
        unsafe {
            checked(|| libc::fstat64(self.raw(), status.as_mut_ptr()))?;
            Ok(Some(status.assume_init_ref().st_ino as _))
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
