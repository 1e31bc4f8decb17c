//! The compiler calls `memcpy` and its like on its own account. Old programs have functions of those
//! names with other arguments or results, so in this layer each name stands for a function of ours.
//!
//! The accesses are volatile, or else the compiler would turn each loop back into the call.

use core::ffi::c_int;

/// Every member of the archive that has code needs this. It takes assembly, which Rust does not yet
/// offer for every machine.
macro_rules! use_our_own_byte_functions {
    () => {
        #[cfg(any(
            target_arch = "x86_64",
            target_arch = "x86",
            target_arch = "aarch64",
            target_arch = "arm",
            target_arch = "riscv64",
        ))]
        core::arch::global_asm!(
            ".set memcpy, pgrp_old_copy",
            ".set memset, pgrp_old_fill",
            ".set bcmp, pgrp_old_differ",
        );
    };
}

#[unsafe(no_mangle)]
unsafe extern "C" fn pgrp_old_copy(to: *mut u8, from: *const u8, size: usize) -> *mut u8 {
    for offset in 0..size {
        // SAFETY: the compiler's call offers `size` bytes to read at `from`, and to write at `to`.
        unsafe { to.add(offset).write_volatile(from.add(offset).read()) };
    }
    to
}

#[unsafe(no_mangle)]
unsafe extern "C" fn pgrp_old_fill(place: *mut u8, byte: c_int, size: usize) -> *mut u8 {
    for offset in 0..size {
        // SAFETY: the compiler's call offers `size` bytes to write at `place`.
        unsafe { place.add(offset).write_volatile(byte as u8) };
    }
    place
}

#[unsafe(no_mangle)]
unsafe extern "C" fn pgrp_old_differ(one: *const u8, other: *const u8, size: usize) -> c_int {
    for offset in 0..size {
        // SAFETY: the compiler's call offers `size` bytes to read at each address.
        if unsafe { one.add(offset).read_volatile() != other.add(offset).read() } {
            return 1;
        }
    }
    0
}
