//! The calls of a child that shares our memory. They go straight to the kernel, because a sanitizer or
//! a runtime may wrap libc's, and would then change its records in that memory.

use super::ignored::Ignored;
use crate::job::RawCommand;
use crate::linux_syscall::{SignalSet, fcntl, sigprocmask, syscall};
use crate::{Error, Result};
use core::ffi::{CStr, c_char, c_int};

unsafe extern "C" {
    static mut environ: *const *const c_char;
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

/// The kernel's `struct sigaction`, which on most machines starts with the handler, the flags and
/// the restorer. Zeroes are the default action on all of them.
type Action = [usize; 8];

/// Leaves every signal unblocked, and all but `kept` at their defaults once exec has run.
pub fn reset_signals(kept: &Ignored) -> Result<()> {
    const SET_SIZE: usize = size_of::<SignalSet>();
    // SPARC alone takes a restorer before the size.
    let fourth = if IS_SPARC { 0 } else { SET_SIZE };
    for signal in (1..SET_SIZE as c_int * 8 + 1).filter(|&signal| !kept.contains(signal)) {
        let action = match signal {
            // A child that stopped before exec would leave the caller asleep and deaf to ^C.
            libc::SIGTSTP | libc::SIGTTIN | libc::SIGTTOU => ignore_until_exec(),
            _ => Action::default(),
        };
        let arguments = [signal as usize, action.as_ptr() as usize, 0, fourth, SET_SIZE];
        // SAFETY: the kernel reads one action, and the table of actions is the child's own.
        match unsafe { syscall(libc::SYS_rt_sigaction as _, arguments) } {
            // `SIGKILL` and `SIGSTOP` have no action to change.
            Ok(_) | Err(Error::EINVAL) => {}
            Err(error) => return Err(error),
        }
    }
    sigprocmask(libc::SIG_SETMASK, SignalSet::default()).map(drop)
}

const IS_SPARC: bool = cfg!(any(target_arch = "sparc", target_arch = "sparc64"));

/// A handler, unlike `SIG_IGN`, goes back to the default at exec.
extern "C" fn do_nothing(_: c_int) {}

/// Only on x86-64 does the kernel supply no code for a handler to return through.
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
fn ignore_until_exec() -> Action {
    const SA_RESTORER: usize = 0x0400_0000;
    let restorer: usize;
    // SAFETY: this takes the address of two instructions, and jumps over them.
    unsafe {
        core::arch::asm!(
            "lea {restorer}, [rip + 2f]",
            "jmp 3f",
            "2: mov eax, {sigreturn}",
            "syscall",
            "3:",
            restorer = out(reg) restorer,
            sigreturn = const libc::SYS_rt_sigreturn,
            options(nomem, nostack, preserves_flags),
        );
    }
    [do_nothing as *const () as usize, SA_RESTORER, restorer, 0, 0, 0, 0, 0]
}

/// It gives the default action on MIPS, SPARC and the rest, whose structures differ.
#[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64")))]
fn ignore_until_exec() -> Action {
    let starts_with_the_handler = cfg!(any(
        target_arch = "aarch64",
        target_arch = "arm",
        target_arch = "loongarch64",
        target_arch = "powerpc64",
        target_arch = "riscv64",
        target_arch = "s390x",
        target_arch = "x86",
    ));
    let handler =
        if starts_with_the_handler { do_nothing as *const () as usize } else { libc::SIG_DFL };
    [handler, 0, 0, 0, 0, 0, 0, 0]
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
