//! A descriptor of our own. It is closed when dropped, and by any exec.

use crate::Result;
use crate::c_runtime::checked;
use core::ffi::{CStr, c_int};

pub struct Descriptor(pub c_int);

impl Descriptor {
    /// If the caller has closed one of the standard three, we must not come to stand in its place.
    #[cold]
    #[inline]
    pub fn above_stdio(self) -> Result<Self> {
        if self.0 > libc::STDERR_FILENO { Ok(self) } else { Self::copy_of(self.0) }
    }

    #[cold]
    #[inline]
    pub fn copy_of(fd: c_int) -> Result<Self> {
        // SAFETY: takes only numbers.
        checked(|| unsafe { libc::fcntl(fd, libc::F_DUPFD_CLOEXEC, libc::STDERR_FILENO + 1) })
            .map(Self)
    }

    #[cold]
    #[inline]
    pub fn open(path: &CStr, flags: c_int) -> Result<Self> {
        // SAFETY: the path is a C string.
        Self(checked(|| unsafe { libc::open(path.as_ptr(), flags | libc::O_CLOEXEC) })?)
            .above_stdio()
    }

    /// The ends to read and to write.
    #[inline]
    pub fn pipe() -> Result<(Self, Self)> {
        let mut ends = [-1; 2];
        // SAFETY: the call fills two descriptors.
        #[cfg(pipe2)]
        checked(|| unsafe { libc::pipe2(ends.as_mut_ptr(), libc::O_CLOEXEC) })?;
        // SAFETY: as above.
        #[cfg(not(pipe2))]
        checked(|| unsafe {
            let result = libc::pipe(ends.as_mut_ptr());
            if result == 0 {
                libc::fcntl(ends[0], libc::F_SETFD, libc::FD_CLOEXEC);
                libc::fcntl(ends[1], libc::F_SETFD, libc::FD_CLOEXEC);
            }
            result
        })?;
        let (reader, writer) = (Self(ends[0]), Self(ends[1]));
        Ok((reader.above_stdio()?, writer.above_stdio()?))
    }

    #[inline]
    pub fn read(&self, buffer: &mut [u8]) -> Result<usize> {
        loop {
            // SAFETY: the call fills at most the buffer.
            let mut read =
                || unsafe { libc::read(self.0, buffer.as_mut_ptr().cast(), buffer.len()) };
            match checked(|| read() as c_int) {
                Err(error) if error.raw_os_error() == libc::EINTR => {}
                result => return result.map(|count| count as usize),
            }
        }
    }
}

impl Drop for Descriptor {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the descriptor is ours.
        let _ = checked(|| unsafe { libc::close(self.0) });
    }
}
