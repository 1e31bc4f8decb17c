//! An owned file descriptor.

use crate::Result;
use core::ffi::{CStr, c_int};

/// A descriptor that is closed when dropped.
pub struct Descriptor(c_int);

impl Descriptor {
    /// Takes ownership of a descriptor.
    ///
    /// # Safety
    ///
    /// `fd` is open, and nothing else will close it.
    #[inline]
    pub unsafe fn from_raw(fd: c_int) -> Self {
        Self(fd)
    }

    /// Opens a file. It is close-on-exec, and does not become the controlling terminal.
    #[inline]
    pub fn open(path: &CStr, flags: c_int) -> Result<Self> {
        os::open(path, flags | libc::O_CLOEXEC | libc::O_NOCTTY).map(Self)
    }

    #[inline]
    pub fn raw(&self) -> c_int {
        self.0
    }
}

impl Drop for Descriptor {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: this value owns the descriptor, and is not used again.
        let _ = unsafe { os::close(self.0) };
    }
}

/// The mode of a file that `O_CREAT` makes, before the umask.
const NEW_FILE_MODE: c_int = 0o666;

#[cfg(any(target_os = "linux", target_os = "android"))]
mod os {
    use super::{CStr, NEW_FILE_MODE, Result, c_int};
    use crate::linux_syscall::syscall;

    #[inline]
    pub fn open(path: &CStr, flags: c_int) -> Result<c_int> {
        let (directory, flags) = (libc::AT_FDCWD as usize, (flags | libc::O_LARGEFILE) as usize);
        let arguments = [directory, path.as_ptr() as usize, flags, NEW_FILE_MODE as usize];
        // SAFETY: the kernel only reads the path, which is a C string.
        unsafe { syscall(libc::SYS_openat as _, arguments) }
    }

    #[inline]
    pub unsafe fn close(fd: c_int) -> Result<c_int> {
        // SAFETY: the caller owns the descriptor.
        unsafe { syscall(libc::SYS_close as _, [fd as usize]) }
    }
}

#[cfg(not(any(target_os = "linux", target_os = "android")))]
mod os {
    use super::{CStr, NEW_FILE_MODE, Result, c_int};
    use crate::c_runtime::checked;

    pub fn open(path: &CStr, flags: c_int) -> Result<c_int> {
        // SAFETY: the call only reads the path, which is a C string.
        checked(|| unsafe { libc::open(path.as_ptr(), flags, NEW_FILE_MODE) })
    }

    pub unsafe fn close(fd: c_int) -> Result<c_int> {
        // SAFETY: the caller owns the descriptor.
        checked(|| unsafe { libc::close(fd) })
    }
}
