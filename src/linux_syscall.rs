//! One system call: by instruction on x86-64 and AArch64, through libc's `syscall` elsewhere.
//! It leaves `errno` alone. Shared with the preload and the old BSD layer; not part of the public API.

use crate::{Pid, Result};
use core::ffi::{c_char, c_int, c_long, c_ulong};

/// # Safety
///
/// Any argument that the kernel takes for a pointer must be valid for that call.
#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_pointer_width = "64"))]
#[inline]
pub unsafe fn syscall<const N: usize>(number: c_long, arguments: [usize; N]) -> Result<c_int> {
    use core::mem::MaybeUninit;
    const { assert!(N <= 5) };
    // Clearing the registers that a call does not read would cost a query 2%.
    let nth = |at| if at < N { MaybeUninit::new(arguments[at]) } else { MaybeUninit::uninit() };
    let [a, b, c, d, e] = [nth(0), nth(1), nth(2), nth(3), nth(4)];
    let value: c_long;
    // SAFETY: these are the kernel's registers, and the caller vouches for the arguments.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        core::arch::asm!(
            "syscall",
            inlateout("rax") number => value, in("rdi") a, in("rsi") b, in("rdx") c, in("r10") d,
            in("r8") e, lateout("rcx") _, lateout("r11") _,
            options(nostack, preserves_flags),
        );
        #[cfg(target_arch = "aarch64")]
        core::arch::asm!(
            "svc 0",
            in("x8") number, inlateout("x0") a => value, in("x1") b, in("x2") c, in("x3") d,
            in("x4") e, options(nostack, preserves_flags),
        );
    }
    #[cold]
    #[inline]
    fn failure(value: c_int) -> Result<c_int> {
        Err(crate::Error::from_raw_os_error(value.wrapping_neg()))
    }
    // None of our calls succeeds with a negative value.
    let value = value as c_int;
    if value < 0 { failure(value) } else { Ok(value) }
}

/// # Safety
///
/// Any argument that the kernel takes for a pointer must be valid for that call.
#[cfg(not(all(
    any(target_arch = "x86_64", target_arch = "aarch64"),
    target_pointer_width = "64"
)))]
#[inline]
pub unsafe fn syscall<const N: usize>(number: c_long, arguments: [usize; N]) -> Result<c_int> {
    let nth = |at| if at < N { arguments[at] } else { 0 };
    let [a, b, c, d, e] = [nth(0), nth(1), nth(2), nth(3), nth(4)];
    // SAFETY: the caller vouches for the arguments.
    crate::c_runtime::checked(|| unsafe { libc::syscall(number as _, a, b, c, d, e) } as c_int)
}

/// The kernel's signal set, which is smaller than libc's.
pub type SignalSet = [c_ulong; SIGNALS / c_ulong::BITS as usize];
pub const ALL_SIGNALS: SignalSet = [!0; SIGNALS / c_ulong::BITS as usize];
const SIGNALS: usize = if cfg!(any(
    target_arch = "mips",
    target_arch = "mips32r6",
    target_arch = "mips64",
    target_arch = "mips64r6"
)) {
    128
} else {
    64
};

// The calls that take a `timespec`.
#[cfg(not(target_arch = "riscv32"))]
pub use libc::{SYS_ppoll as PPOLL, SYS_rt_sigtimedwait as SIGTIMEDWAIT};
#[cfg(target_arch = "riscv32")]
pub use libc::{SYS_ppoll_time64 as PPOLL, SYS_rt_sigtimedwait_time64 as SIGTIMEDWAIT};

/// A field of their `timespec`, which on x32 and 32-bit RISC-V is wider than a `long`.
#[cfg(any(target_arch = "riscv32", target_arch = "x86_64"))]
type Time = i64;
#[cfg(not(any(target_arch = "riscv32", target_arch = "x86_64")))]
type Time = c_long;

/// Whether `fd` becomes ready within that time.
#[inline]
pub fn poll(fd: c_int, events: i16, milliseconds: c_int) -> Result<bool> {
    poll_events(fd, events, milliseconds).map(|happened| happened != 0)
}

/// What happens to `fd` within that time.
#[inline]
pub fn poll_events(fd: c_int, events: i16, milliseconds: c_int) -> Result<i16> {
    let mut wait = [Time::from(milliseconds / 1000), Time::from(milliseconds % 1000 * 1_000_000)];
    let mut watch = libc::pollfd { fd, events, revents: 0 };
    let arguments = [&raw mut watch as usize, 1, &raw mut wait as usize, 0];
    // SAFETY: the kernel reads and updates one `pollfd` and one timeout.
    unsafe { syscall(PPOLL as _, arguments) }.map(|_| watch.revents)
}

#[inline]
pub fn getpid() -> Pid {
    // SAFETY: the call takes no argument.
    unsafe { syscall(libc::SYS_getpid as _, []) }.unwrap_or(-1)
}

#[inline]
pub fn kill(id: Pid, signal: c_int) -> Result<()> {
    // SAFETY: the call takes only numbers.
    unsafe { syscall(libc::SYS_kill as _, [id as usize, signal as usize]) }.map(drop)
}

#[inline]
pub fn tgkill(process: Pid, thread: Pid, signal: c_int) -> Result<()> {
    let arguments = [process as usize, thread as usize, signal as usize];
    // SAFETY: the call takes only numbers.
    unsafe { syscall(libc::SYS_tgkill as _, arguments) }.map(drop)
}

/// For a command that takes a number.
#[inline]
pub fn fcntl(fd: c_int, command: c_int, number: c_int) -> Result<c_int> {
    // SAFETY: the callers' commands take no pointer.
    unsafe { syscall(libc::SYS_fcntl as _, [fd as usize, command as usize, number as usize]) }
}

/// The report is all zeroes if there is no news.
#[inline]
pub fn waitid(kind: libc::idtype_t, id: Pid, options: c_int) -> Result<libc::siginfo_t> {
    // SAFETY: zeroes are a valid report, and the kernel writes at most one.
    unsafe {
        let mut report: libc::siginfo_t = core::mem::zeroed();
        let arguments = [kind as usize, id as usize, &raw mut report as usize, options as usize, 0];
        syscall(libc::SYS_waitid as _, arguments).map(|_| report)
    }
}

/// Changes the thread's signal mask and returns the old one.
#[inline]
pub fn sigprocmask(how: c_int, set: SignalSet) -> Result<SignalSet> {
    let mut old = SignalSet::default();
    let arguments =
        [how as usize, &raw const set as usize, &raw mut old as usize, size_of::<SignalSet>()];
    // SAFETY: the kernel reads one set and writes another, both of the size given.
    unsafe { syscall(libc::SYS_rt_sigprocmask, arguments) }?;
    Ok(old)
}

/// Runs `action` with every signal blocked in the calling thread.
#[inline]
pub fn with_signals_blocked<T>(action: impl FnOnce() -> T) -> T {
    let mask = sigprocmask(libc::SIG_SETMASK, ALL_SIGNALS);
    let result = action();
    let _ = mask.and_then(|mask| sigprocmask(libc::SIG_SETMASK, mask));
    result
}

/// Waits, with this signal mask, until a handler has run.
#[inline]
pub fn sigsuspend(set: SignalSet) -> Result<c_int> {
    let arguments = [&raw const set as usize, size_of::<SignalSet>()];
    // SAFETY: the kernel reads one set.
    unsafe { syscall(libc::SYS_rt_sigsuspend as _, arguments) }
}

/// The kernel's `struct statx`, which is the same on every machine. The libc crate lacks it for some.
#[repr(C)]
pub struct Statx {
    before_mode: [u16; 14],
    pub mode: u16,
    before_inode: u16,
    pub inode: u64,
    before_change: [u64; 7],
    pub change_seconds: u64,
    pub change_nanoseconds: u32,
    before_devices: [u32; 5],
    /// The major and minor number of the device that the file is.
    pub special_device: u64,
    /// Those of the device that holds it.
    pub device: u64,
    rest: [u64; 14],
}

/// The kernel checks the path's address, so a bad one is `EFAULT`.
#[inline]
pub fn statx(directory: c_int, path: *const c_char, flags: c_int) -> Result<Statx> {
    const TYPE_CHANGE_AND_INODE: usize = 0x181;
    const { assert!(size_of::<Statx>() == 256) };

    let mut status = core::mem::MaybeUninit::<Statx>::zeroed();
    let room = status.as_mut_ptr() as usize;
    let arguments =
        [directory as usize, path as usize, flags as usize, TYPE_CHANGE_AND_INODE, room];
    // SAFETY: zeroes are a valid structure, and the kernel fills those 256 bytes.
    unsafe { syscall(libc::SYS_statx as _, arguments).map(|_| status.assume_init()) }
}
