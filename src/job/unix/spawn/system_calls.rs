//! The calls of a child that shares our memory. They go straight to the kernel, because a sanitizer or
//! a runtime may wrap libc's, and would then change its records in that memory.

use crate::job::RawCommand;
use crate::linux_syscall::{SignalSet, sigprocmask, syscall};
use crate::{Error, Result};
use core::ffi::{CStr, c_char, c_int};

unsafe extern "C" {
    static environ: *const *const c_char;
}

fn fcntl(fd: c_int, command: c_int, number: c_int) -> Result<c_int> {
    // SAFETY: the two commands that this module gives take a number.
    unsafe { syscall(libc::SYS_fcntl as _, [fd as usize, command as usize, number as usize]) }
}

pub fn copy_above_stdio(fd: c_int) -> Result<c_int> {
    fcntl(fd, libc::F_DUPFD_CLOEXEC, libc::STDERR_FILENO + 1)
}

pub fn keep_across_exec(fd: c_int) -> Result<()> {
    fcntl(fd, libc::F_SETFD, 0).map(drop)
}

pub fn duplicate_onto(source: c_int, target: c_int) -> Result<()> {
    // SAFETY: the call takes only numbers, and the table of descriptors is the child's own.
    unsafe { syscall(libc::SYS_dup3 as _, [source as usize, target as usize, 0]) }.map(drop)
}

pub fn change_directory(path: &CStr) -> Result<()> {
    // SAFETY: the kernel only reads the path, which is a C string.
    unsafe { syscall(libc::SYS_chdir as _, [path.as_ptr() as usize]) }.map(drop)
}

pub fn take_terminal(fd: c_int) -> Result<()> {
    // SAFETY: this request takes a number. With 0 it steals from no other session.
    unsafe { syscall(libc::SYS_ioctl as _, [fd as usize, libc::TIOCSCTTY as usize, 0]) }.map(drop)
}

/// Leaves every signal unblocked and at its default.
pub fn reset_signals() -> Result<()> {
    const SET_SIZE: usize = size_of::<SignalSet>();
    // Zeroes are the default action, in any architecture's `struct sigaction`.
    let default = [0u64; 8];
    // SPARC alone takes a restorer before the size.
    let fourth =
        if cfg!(any(target_arch = "sparc", target_arch = "sparc64")) { 0 } else { SET_SIZE };
    for signal in 1..SET_SIZE * 8 + 1 {
        let arguments = [signal, default.as_ptr() as usize, 0, fourth, SET_SIZE];
        // SAFETY: the kernel reads one action, and the table of actions is the child's own.
        match unsafe { syscall(libc::SYS_rt_sigaction as _, arguments) } {
            // `SIGKILL` and `SIGSTOP` have no action to change.
            Ok(_) | Err(Error::EINVAL) => {}
            Err(error) => return Err(error),
        }
    }
    sigprocmask(libc::SIG_SETMASK, SignalSet::default()).map(drop)
}

/// # Safety
///
/// `path` is a C string, and the command's lists are as `RawCommand` describes them.
pub unsafe fn execute(path: *const c_char, command: &RawCommand) -> Error {
    // SAFETY: libc keeps `environ` a valid list, and the caller vouches for the rest.
    let result = unsafe {
        let variables = if command.environment.is_null() { environ } else { command.environment };
        let arguments = [path as usize, command.arguments as usize, variables as usize];
        syscall(libc::SYS_execve as _, arguments)
    };
    result.err().unwrap_or(Error::EINVAL)
}

pub fn write(fd: c_int, bytes: &[u8]) {
    let arguments = [fd as usize, bytes.as_ptr() as usize, bytes.len()];
    // SAFETY: the kernel reads only those bytes.
    let _ = unsafe { syscall(libc::SYS_write as _, arguments) };
}

pub fn exit(status: c_int) -> ! {
    loop {
        // SAFETY: the call takes only a number, and ends only the child.
        let _ = unsafe { syscall(libc::SYS_exit_group as _, [status as usize]) };
    }
}
