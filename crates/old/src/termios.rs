//! The kernel's own termios. libc's is larger, varies, and is checked and changed on its way.

use core::ffi::c_int;
use pgrp::Result;
use pgrp::linux_syscall::syscall;

const IS_POWERPC: bool = cfg!(any(target_arch = "powerpc", target_arch = "powerpc64"));
/// The requests that set it follow: at once, after a drain, and after a flush of the input too.
const GET: u32 = if IS_POWERPC { 0x402c_7413 } else { libc::TCGETS as u32 };
pub const SET: u32 = if IS_POWERPC { 0x802c_7414 } else { libc::TCSETS as u32 };
pub const SET_DRAINING: u32 = SET + 1;
pub const SET_FLUSHING: u32 = if IS_POWERPC { 0x802c_7416 } else { libc::TCSETSF as u32 };

#[repr(C)]
#[derive(Clone, Copy, PartialEq)]
pub struct Termios {
    pub input: u32,
    pub output: u32,
    pub control: u32,
    pub local: u32,
    /// The characters, which follow the line discipline except on PowerPC, and any speeds.
    rest: [u8; 32],
}

/// # Safety
///
/// `argument` suits the request.
#[inline]
pub unsafe fn ioctl(fd: c_int, request: u32, argument: usize) -> Result<c_int> {
    // SAFETY: the caller vouches for it.
    unsafe { syscall(libc::SYS_ioctl as _, [fd as usize, request as usize, argument]) }
}

/// A request whose argument is a plain number.
#[inline]
pub fn command(fd: c_int, request: u32, argument: c_int) -> Result<c_int> {
    // SAFETY: the kernel takes no pointer.
    unsafe { ioctl(fd, request, argument as usize) }
}

/// A request that reads or writes one `int`.
#[inline]
pub fn exchange(fd: c_int, request: u32, mut value: c_int) -> Result<c_int> {
    // SAFETY: the pointer is to one.
    unsafe { ioctl(fd, request, &raw mut value as usize) }.map(|_| value)
}

#[inline]
pub fn is_master(fd: c_int) -> bool {
    exchange(fd, libc::TIOCGPTN as u32, 0).is_ok()
}

impl Termios {
    #[inline]
    pub fn of(fd: c_int) -> Result<Self> {
        let mut termios = Self { input: 0, output: 0, control: 0, local: 0, rest: [0; 32] };
        // SAFETY: it is as large as any architecture's.
        unsafe { ioctl(fd, GET, &raw mut termios as usize) }.map(|_| termios)
    }

    #[inline]
    pub fn give_to(&self, fd: c_int, flushes: bool) -> Result<c_int> {
        self.give_by(fd, if flushes { SET_FLUSHING } else { SET })
    }

    #[inline]
    pub fn give_by(&self, fd: c_int, request: u32) -> Result<c_int> {
        // SAFETY: as above.
        unsafe { ioctl(fd, request, core::ptr::from_ref(self) as usize) }
    }

    #[inline]
    pub fn character(&mut self, index: usize) -> Option<&mut u8> {
        self.rest.get_mut(index.wrapping_add(usize::from(!IS_POWERPC)))
    }
}

/// Stops a background process until it may change the terminal, so that it then starts from the
/// modes that it is given, not from its shell's. The kernel makes that check before it looks at
/// the argument, which is none that it knows.
#[inline]
pub fn wait_for_the_foreground(fd: c_int) -> Result<()> {
    match command(fd, libc::TCXONC as u32, -1) {
        Err(error) if [libc::EIO, libc::EINTR].contains(&error.raw_os_error()) => Err(error),
        _ => Ok(()),
    }
}
