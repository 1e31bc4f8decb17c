//! Asks the command about a file that has appeared in a legacy directory since the run began.
//!
//! `pgrp run` has read the files that were there. Only it can read machine code, and so tell a
//! modern program that a build has just made from an old one.

use super::output::undisturbed;
use super::sys;
use super::text::{PATH_MAX, buffer, c_path};
use core::ffi::{CStr, c_char, c_int};
use core::ptr::null;

/// `setting` is the time at which the run began, in nanoseconds, then a colon and the command's path.
pub fn finds_new_and_modern(setting: &[u8], file: &CStr) -> bool {
    let mut parts = setting.splitn(2, |&byte| byte == b':');
    let add_digit =
        |number: u64, digit: &u8| number.wrapping_mul(10).wrapping_add(u64::from(digit & 0xf));
    let began = parts.next().unwrap_or_default().iter().fold(0, add_digit);
    let mut command = buffer::<PATH_MAX>();
    let Some(command) = parts.next().and_then(|path| c_path(path, &mut command)) else {
        return false;
    };

    let mut is_modern = false;
    if sys::time_of_change(file).is_ok_and(|changed| changed >= began) {
        // A child that calls exec sends SIGCHLD when it ends, so another stands between.
        undisturbed(|| {
            is_modern = succeeds_in_a_child(&|| succeeds_in_a_child(&|| scan(command, file)))
        });
    }
    is_modern
}

/// Becomes `pgrp scan`, which succeeds if the file needs no porting. Returns only on failure.
fn scan(command: &CStr, file: &CStr) -> bool {
    let arguments = [c"pgrp".as_ptr(), c"scan".as_ptr(), c"--".as_ptr(), file.as_ptr(), null()];
    let environment = [null::<c_char>()];
    // SAFETY: the descriptors are this child's own, and both arrays end with null.
    unsafe {
        let _ = sys::call(libc::SYS_close, [1]);
        let _ = sys::call(libc::SYS_close, [2]);
        sys::call(
            libc::SYS_execve,
            [command.as_ptr().addr(), arguments.as_ptr() as usize, environment.as_ptr() as usize],
        )
        .is_ok()
    }
}

/// The child has no exit signal, and the program's `wait` does not see it.
fn succeeds_in_a_child(action: &dyn Fn() -> bool) -> bool {
    // SAFETY: the child has a copy of our memory.
    match unsafe { sys::call(libc::SYS_clone, [0; 5]) } {
        Ok(0) => {
            // With SIGCHLD ignored, the status of the command would be lost.
            let default = [0u64; 4];
            let arguments = [libc::SIGCHLD as usize, default.as_ptr() as usize, 0, 8];
            // SAFETY: zeroes are the default action.
            unsafe {
                let _ = sys::call(libc::SYS_rt_sigaction, arguments);
                let _ = sys::call(libc::SYS_exit_group, [usize::from(!action())]);
            }
            false
        }
        Ok(child) => exits_with_0(child),
        Err(_) => false,
    }
}

fn exits_with_0(child: c_int) -> bool {
    let options = libc::WEXITED | libc::__WALL;
    let Ok(report) = pgrp::linux_syscall::waitid(libc::P_PID, child, options) else { return false };
    // SAFETY: the report is about a child.
    report.si_code == libc::CLD_EXITED && unsafe { report.si_status() } == 0
}
