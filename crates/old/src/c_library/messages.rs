//! `sys_errlist`, `sys_nerr` and `sys_siglist`. Their texts are in the program, so that their
//! addresses fit in an `int`.
//!
//! Neither `strerror` nor `strsignal` can fill them: old programs have their own, which read these.

use core::ffi::{CStr, c_char, c_int};

const ERROR_COUNT: usize = 134;

mod sys_errlist {
    use super::*;

    const LONGEST: usize = 64;

    #[unsafe(export_name = "sys_errlist")]
    static mut TABLE: [*const c_char; ERROR_COUNT] = [core::ptr::null(); ERROR_COUNT];
    static mut TEXTS: [[c_char; LONGEST]; ERROR_COUNT] = [[0; LONGEST]; ERROR_COUNT];

    #[used]
    #[unsafe(link_section = ".init_array.00100")]
    static CONSTRUCTOR: unsafe extern "C" fn() = pgrp_old_c_fill_errors;

    unsafe extern "C" {
        /// POSIX's `strerror_r`, by the name that glibc and musl share.
        fn __xpg_strerror_r(number: c_int, text: *mut c_char, size: usize) -> c_int;
    }

    /// Fills the table. It must run before the program does.
    #[unsafe(no_mangle)]
    unsafe extern "C" fn pgrp_old_c_fill_errors() {
        for number in 0..ERROR_COUNT {
            // SAFETY: the program has not started, and the text's last byte stays 0.
            unsafe {
                let text = (&raw mut TEXTS[number]).cast();
                __xpg_strerror_r(number as c_int, text, LONGEST - 1);
                TABLE[number] = text;
            }
        }
    }
}

mod sys_nerr {
    #[unsafe(export_name = "sys_nerr")]
    static mut COUNT: super::c_int = super::ERROR_COUNT as super::c_int;
}

mod sys_siglist {
    use super::*;

    const SIGNAL_COUNT: usize = 65;
    const KNOWN: &[(c_int, &CStr)] = &[
        (libc::SIGHUP, c"Hangup"),
        (libc::SIGINT, c"Interrupt"),
        (libc::SIGQUIT, c"Quit"),
        (libc::SIGILL, c"Illegal instruction"),
        (libc::SIGTRAP, c"Trace/breakpoint trap"),
        (libc::SIGABRT, c"Aborted"),
        (libc::SIGBUS, c"Bus error"),
        (libc::SIGFPE, c"Floating point exception"),
        (libc::SIGKILL, c"Killed"),
        (libc::SIGUSR1, c"User defined signal 1"),
        (libc::SIGSEGV, c"Segmentation fault"),
        (libc::SIGUSR2, c"User defined signal 2"),
        (libc::SIGPIPE, c"Broken pipe"),
        (libc::SIGALRM, c"Alarm clock"),
        (libc::SIGTERM, c"Terminated"),
        (libc::SIGCHLD, c"Child exited"),
        (libc::SIGCONT, c"Continued"),
        (libc::SIGSTOP, c"Stopped (signal)"),
        (libc::SIGTSTP, c"Stopped"),
        (libc::SIGTTIN, c"Stopped (tty input)"),
        (libc::SIGTTOU, c"Stopped (tty output)"),
        (libc::SIGURG, c"Urgent I/O condition"),
        (libc::SIGXCPU, c"CPU time limit exceeded"),
        (libc::SIGXFSZ, c"File size limit exceeded"),
        (libc::SIGVTALRM, c"Virtual timer expired"),
        (libc::SIGPROF, c"Profiling timer expired"),
        (libc::SIGWINCH, c"Window changed"),
        (libc::SIGIO, c"I/O possible"),
        (libc::SIGPWR, c"Power failure"),
        (libc::SIGSYS, c"Bad system call"),
    ];

    #[unsafe(export_name = "sys_siglist")]
    static mut TABLE: [*const c_char; SIGNAL_COUNT] = {
        let mut table = [c"Unknown signal".as_ptr(); SIGNAL_COUNT];
        let mut index = 0;
        while index < KNOWN.len() {
            let (signal, text) = KNOWN[index];
            table[signal as usize] = text.as_ptr();
            index += 1;
        }
        table
    };
}
