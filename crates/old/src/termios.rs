//! The kernel's own termios. libc's is larger, varies, and is checked and changed on its way.

use core::ffi::c_int;
use pgrp::Result;
use pgrp::linux_syscall::syscall;

const IS_POWERPC: bool = cfg!(any(target_arch = "powerpc", target_arch = "powerpc64"));
const TCGETS: u32 = if IS_POWERPC { 0x402c_7413 } else { libc::TCGETS as u32 };
const TCSETS: u32 = if IS_POWERPC { 0x802c_7414 } else { libc::TCSETS as u32 };
const TCSETSW: u32 = TCSETS + 1;
const TCSETSF: u32 = if IS_POWERPC { 0x802c_7416 } else { libc::TCSETSF as u32 };
/// `_IOR('T', 0x32, int)`, where 2 means reading and the direction has two bits or three.
const TIOCGDEV: u32 = 0x0004_5432 | if libc::FIONREAD == 0x541b { 2 << 30 } else { 2 << 29 };

/// The bits of the control modes that have the output speed.
#[allow(clippy::unnecessary_cast, reason = "its type varies with the target")]
pub const SPEED: u32 = libc::CBAUD as u32;
/// The input speed is that much further up, and is 0 if it is the same.
pub const INPUT_SPEED_SHIFT: u32 = 16;

/// When new modes take effect.
#[derive(Clone, Copy)]
#[repr(u32)]
pub enum When {
    Now = TCSETS,
    AfterDraining = TCSETSW,
    /// After the output has drained, and the input has been discarded.
    AfterFlushing = TCSETSF,
}

/// The requests whose argument is a plain number.
#[derive(Clone, Copy)]
#[repr(u32)]
pub enum Command {
    Flow = libc::TCXONC as u32,
    Flush = libc::TCFLSH as u32,
    TakeTerminal = libc::TIOCSCTTY as u32,
    ShedTerminal = libc::TIOCNOTTY as u32,
    OpenSlave = libc::TIOCGPTPEER as u32,
}

/// The requests that read or write one `int`.
#[derive(Clone, Copy)]
#[repr(u32)]
pub enum Exchange {
    CountInput = libc::FIONREAD as u32,
    Device = TIOCGDEV,
    SlaveNumber = libc::TIOCGPTN as u32,
    LockSlave = libc::TIOCSPTLCK as u32,
    SetForeground = libc::TIOCSPGRP as u32,
    RaiseModemLines = libc::TIOCMBIS as u32,
    DropModemLines = libc::TIOCMBIC as u32,
}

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

/// Makes the system call.
///
/// # Safety
///
/// `argument` suits the request.
#[inline]
unsafe fn ioctl(fd: c_int, request: u32, argument: usize) -> Result<c_int> {
    // SAFETY: the caller vouches that the argument suits the request.
    unsafe { syscall(libc::SYS_ioctl as _, [fd as usize, request as usize, argument]) }
}

#[inline]
pub fn command(fd: c_int, request: Command, argument: c_int) -> Result<c_int> {
    // SAFETY: no `Command` takes its argument for a pointer.
    unsafe { ioctl(fd, request as u32, argument as usize) }
}

/// Makes a request about `value`, and returns what the kernel leaves in it.
#[inline]
pub fn exchange(fd: c_int, request: Exchange, mut value: c_int) -> Result<c_int> {
    // SAFETY: each `Exchange` takes a pointer to one `int`.
    unsafe { ioctl(fd, request as u32, &raw mut value as usize) }.map(|_| value)
}

#[inline]
pub fn is_master(fd: c_int) -> bool {
    exchange(fd, Exchange::SlaveNumber, 0).is_ok()
}

impl Termios {
    #[inline]
    pub fn of(fd: c_int) -> Result<Self> {
        let mut termios = Self { input: 0, output: 0, control: 0, local: 0, rest: [0; 32] };
        // SAFETY: the kernel writes one termios, and ours is as large as any architecture's.
        unsafe { ioctl(fd, TCGETS, &raw mut termios as usize) }.map(|_| termios)
    }

    #[inline]
    pub fn give_to(&self, fd: c_int, when: When) -> Result<c_int> {
        // SAFETY: each `When` reads one termios, and ours is as large as any architecture's.
        unsafe { ioctl(fd, when as u32, core::ptr::from_ref(self) as usize) }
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
    match command(fd, Command::Flow, -1) {
        Err(error) if [libc::EIO, libc::EINTR].contains(&error.raw_os_error()) => Err(error),
        _ => Ok(()),
    }
}
