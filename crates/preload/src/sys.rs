//! System calls. None of them changes `errno`, or is a point of thread cancellation.

use super::text::{PATH_MAX, PathBuffer, c_path};
use core::ffi::CStr;
use core::mem::MaybeUninit;
use pgrp::c_runtime::{errno, set_errno};
pub use pgrp::linux_syscall::syscall as call;
use pgrp::{Error, Result};

const CURRENT_DIRECTORY: usize = libc::AT_FDCWD as usize;

/// What a file is, however it is named.
#[derive(Clone, Copy, PartialEq)]
pub struct Identity {
    device: u64,
    inode: u64,
    kind: libc::mode_t,
}

impl Identity {
    pub fn is_directory(self) -> bool {
        self.kind == libc::S_IFDIR
    }

    pub fn is_fifo(self) -> bool {
        self.kind == libc::S_IFIFO
    }
}

pub fn identify(path: &[u8]) -> Result<Identity> {
    let mut buffer = super::text::buffer::<PATH_MAX>();
    let path = c_path(path, &mut buffer).ok_or(Error::from_raw_os_error(libc::ENAMETOOLONG))?;
    status(path).map(|(identity, _)| identity)
}

/// When the file was last written, renamed or linked, in nanoseconds.
pub fn time_of_change(path: &CStr) -> Result<u64> {
    status(path)
        .map(|(_, [seconds, fraction])| seconds.wrapping_mul(1_000_000_000).wrapping_add(fraction))
}

/// Here `stat64` is the kernel's own structure, and the call is older than `statx`.
#[cfg(stat64)]
fn status(path: &CStr) -> Result<(Identity, [u64; 2])> {
    #[cfg(target_pointer_width = "32")]
    use libc::SYS_fstatat64 as STAT;
    #[cfg(target_pointer_width = "64")]
    use libc::SYS_newfstatat as STAT;

    let mut status = MaybeUninit::<libc::stat64>::zeroed();
    // SAFETY: the kernel fills that structure.
    let status = unsafe {
        call(STAT, [CURRENT_DIRECTORY, path.as_ptr() as usize, status.as_mut_ptr() as usize, 0])?;
        status.assume_init()
    };
    let kind = status.st_mode & libc::S_IFMT;
    Ok((
        Identity { device: status.st_dev, inode: status.st_ino, kind },
        [status.st_ctime as u64, status.st_ctime_nsec as u64],
    ))
}

#[cfg(not(stat64))]
fn status(path: &CStr) -> Result<(Identity, [u64; 2])> {
    let status = pgrp::linux_syscall::statx(libc::AT_FDCWD, path.as_ptr(), 0)?;
    let kind = libc::mode_t::from(status.mode) & libc::S_IFMT;
    Ok((
        Identity { device: status.device, inode: status.inode, kind },
        [status.change_seconds, status.change_nanoseconds.into()],
    ))
}

pub fn read_link<'a>(path: &CStr, buffer: &'a mut PathBuffer) -> Option<&'a CStr> {
    let arguments =
        [CURRENT_DIRECTORY, path.as_ptr() as usize, buffer.as_mut_ptr() as usize, buffer.len()];
    // SAFETY: the kernel fills as much of the buffer as it reports, and we add the terminator.
    unsafe {
        let length = call(libc::SYS_readlinkat, arguments).ok()?;
        buffer.get_mut(length as usize)?.write(0);
        Some(CStr::from_ptr(buffer.as_ptr().cast()))
    }
}

pub fn current_directory(buffer: &mut PathBuffer) -> Option<&[u8]> {
    let start = buffer.as_mut_ptr();
    // SAFETY: on success the kernel has put a C string in the buffer.
    let path = unsafe {
        call(libc::SYS_getcwd, [start as usize, buffer.len()]).ok()?;
        CStr::from_ptr(start.cast()).to_bytes()
    };
    // One that is outside the process's root does not start with a slash.
    path.starts_with(b"/").then_some(path)
}

/// Memory for the life of the process. Only the pages that are written cost anything.
pub fn reserve<T>(count: usize) -> Option<&'static mut [MaybeUninit<T>]> {
    let size = count.checked_mul(size_of::<T>())?;
    let (access, kind) =
        (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    let saved = errno();
    // SAFETY: a new anonymous mapping. The raw call differs by architecture; libc's hides that.
    let start = unsafe { libc::mmap(core::ptr::null_mut(), size, access, kind, -1, 0) };
    set_errno(saved);
    // SAFETY: the mapping is ours alone, and is never unmapped.
    (start != libc::MAP_FAILED)
        .then(|| unsafe { core::slice::from_raw_parts_mut(start.cast(), count) })
}
