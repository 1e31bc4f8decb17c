//! Old i386 code keeps its stack aligned to 4 bytes, and ours may count on 16. So whatever such
//! code calls first aligns the stack. On any other machine there is nothing to do.

use super::calls::Call;
use core::ffi::c_int;
use pgrp::table::Function;

#[cfg(not(target_arch = "x86"))]
pub fn call_aligned(function: Function, first: c_int, second: c_int) -> c_int {
    function(first, second)
}

#[cfg(target_arch = "x86")]
#[inline(always)]
pub fn call_aligned(function: Function, first: c_int, second: c_int) -> c_int {
    let result;
    // SAFETY: an ordinary call, across which `edi` keeps the stack pointer.
    unsafe {
        core::arch::asm!(
            "mov edi, esp", "and esp, -16", "sub esp, 8", "push edx", "push ecx", "call eax", "mov esp, edi",
            inlateout("eax") function => result, in("ecx") first, in("edx") second, out("edi") _,
            clobber_abi("C"),
        );
    }
    result
}

/// What old code may call in the place of `function`, which serves `call` in all this process.
pub fn entry_to(call: Call, function: Function) -> Function {
    static mut TARGETS: [Option<Function>; Call::COUNT] = [None; Call::COUNT];

    extern "C" fn entry<const CALL: usize>(first: c_int, second: c_int) -> c_int {
        // SAFETY: it was written before this entry was given out.
        unsafe { TARGETS[CALL] }.map_or(-1, |target| call_aligned(target, first, second))
    }
    macro_rules! entries {
        ($($index:literal)*) => {{
            const _: () = assert!([$($index),*].len() == Call::COUNT);
            match call.index {
                $($index if cfg!(target_arch = "x86") => {
                    // SAFETY: there is one rebinder, and it always writes the same function.
                    unsafe { TARGETS[$index] = Some(function) };
                    entry::<$index>
                })*
                _ => function,
            }
        }};
    }
    entries!(0 1 2 3 4 5 6 7 8 9 10 11 12 13)
}
