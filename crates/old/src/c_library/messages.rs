//! `sys_errlist`, `sys_nerr` and `sys_siglist`. A table is filled only in a program that links it.

use core::ffi::{c_char, c_int};

const LONGEST: usize = 64;
const ERROR_COUNT: usize = 134;

/// The texts are copied, so that their addresses fit in an `int`.
#[inline]
fn fill<const N: usize>(
    table: &mut [*const c_char; N],
    texts: &mut [[c_char; LONGEST]; N],
    describe: unsafe extern "C" fn(c_int) -> *mut c_char,
) {
    for number in 0..N {
        // SAFETY: both functions give a C string for any number, and the copy's last byte stays 0.
        table[number] = unsafe {
            libc::strncpy(texts[number].as_mut_ptr(), describe(number as c_int), LONGEST - 1)
        };
    }
}

macro_rules! table {
    ($name:ident[$count:expr], $filler:ident, $describe:path) => {
        mod $name {
            use super::*;

            #[unsafe(export_name = stringify!($name))]
            static mut TABLE: [*const c_char; $count] = [core::ptr::null(); $count];
            static mut TEXTS: [[c_char; LONGEST]; $count] = [[0; LONGEST]; $count];

            #[used]
            #[unsafe(link_section = ".init_array.00100")]
            static CONSTRUCTOR: extern "C" fn() = $filler;

            #[unsafe(no_mangle)]
            extern "C" fn $filler() {
                let (table, texts) = (&raw mut TABLE, &raw mut TEXTS);
                // SAFETY: the program has not started.
                unsafe { fill(&mut *table, &mut *texts, $describe) }
            }
        }
    };
}

table!(sys_errlist[ERROR_COUNT], pgrp_old_c_fill_errors, libc::strerror);
table!(sys_siglist[65], pgrp_old_c_fill_signals, libc::strsignal);

mod sys_nerr {
    #[unsafe(export_name = "sys_nerr")]
    static mut COUNT: super::c_int = super::ERROR_COUNT as super::c_int;
}
