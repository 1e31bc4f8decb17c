//! A pointer survives in an `int` if it is below 2 GiB. The link puts the code, the data and the
//! heap there. This moves the stack, the arguments and the environment.
//!
//! It calls no `mmap`, `write` or `stpcpy`, because a valid program may use those names for itself.

use core::ffi::{c_char, c_int};

type Strings = *mut *mut c_char;
type Main = unsafe extern "C" fn(c_int, Strings, Strings) -> c_int;

/// Calls `main`. This machine has nothing to move, or no way to move it.
///
/// # Safety
///
/// The arguments are those that `main` was to get.
#[cfg(not(all(
    any(target_arch = "x86_64", target_arch = "aarch64"),
    target_pointer_width = "64"
)))]
#[inline]
pub unsafe fn run(
    main: Main,
    _access: usize,
    count: c_int,
    arguments: Strings,
    variables: Strings,
) -> c_int {
    // SAFETY: the caller vouches that these are the arguments that `main` was to get.
    unsafe { main(count, arguments, variables) }
}

#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_pointer_width = "64"))]
pub use moved::run;

#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_pointer_width = "64"))]
mod moved {
    use super::*;
    use pgrp::linux_syscall::syscall;

    const TOP: usize = 0x7fff_0000;
    /// Only the pages that are touched cost anything.
    const STACK_SIZE: usize = 128 << 20;
    const M_MMAP_MAX: c_int = -4;

    unsafe extern "C" {
        /// `environ`, by the name that no program may take for itself.
        static mut __environ: Strings;
    }

    /// Tells glibc not to map a large block by itself, high up. musl has no such call.
    /// The plain name `mallopt` may be the program's own.
    #[inline]
    fn keep_the_heap_low() {
        let mallopt: usize;
        // SAFETY: loads the address of a weak symbol, which is null if there is none.
        unsafe {
            #[cfg(target_arch = "x86_64")]
            core::arch::asm!(".weak __libc_mallopt", "mov {}, [rip + __libc_mallopt@GOTPCREL]", out(reg) mallopt);
            #[cfg(target_arch = "aarch64")]
            core::arch::asm!(".weak __libc_mallopt", "adrp {0}, :got:__libc_mallopt", "ldr {0}, [{0}, :got_lo12:__libc_mallopt]", out(reg) mallopt);
            if let Some(mallopt) =
                core::mem::transmute::<usize, Option<extern "C" fn(c_int, c_int) -> c_int>>(mallopt)
            {
                mallopt(M_MMAP_MAX, 0);
            }
        }
    }

    /// Asks for the new stack. Returns false if the kernel has no room for it below `TOP`.
    #[inline]
    fn map_the_stack(access: usize) -> bool {
        let bottom = TOP - STACK_SIZE;
        let kind = (libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE | libc::MAP_STACK)
            as usize;
        let address: usize;
        // SAFETY: these are the registers of `mmap`. The address is a hint, so no mapping is replaced.
        unsafe {
            #[cfg(target_arch = "x86_64")]
            core::arch::asm!(
                "syscall",
                inlateout("rax") libc::SYS_mmap => address, in("rdi") bottom, in("rsi") STACK_SIZE, in("rdx") access,
                in("r10") kind, in("r8") -1isize, in("r9") 0usize, lateout("rcx") _, lateout("r11") _,
            );
            #[cfg(target_arch = "aarch64")]
            core::arch::asm!(
                "svc 0",
                in("x8") libc::SYS_mmap, inlateout("x0") bottom => address, in("x1") STACK_SIZE, in("x2") access,
                in("x3") kind, in("x4") -1isize, in("x5") 0usize,
            );
        }
        address == bottom
    }

    /// Measures a string with its final zero.
    ///
    /// # Safety
    ///
    /// It has such a zero.
    #[inline]
    unsafe fn size_of_string(string: *const c_char) -> usize {
        let mut length = 0;
        // SAFETY: the string has not yet ended. A plain read would be compiled as a call of `strlen`.
        while unsafe { string.add(length).read_volatile() } != 0 {
            length += 1;
        }
        length + 1
    }

    /// Copies a list of strings to just below `top`, which it lowers.
    ///
    /// # Safety
    ///
    /// The list ends with null, and there are zeroes enough for it below `top`.
    #[inline]
    unsafe fn push(strings: Strings, top: &mut usize) -> Strings {
        // SAFETY: it reads only up to the list's null, and writes only the room that it has counted.
        unsafe {
            let (mut count, mut size) = (0, 0);
            while !(*strings.add(count)).is_null() {
                (count, size) = (count + 1, size + size_of_string(*strings.add(count)));
            }
            let mut text = (*top - size) as *mut c_char;
            *top = (text.addr() - (count + 1) * size_of::<usize>()) & !15;
            for index in 0..count {
                let (string, size) = (*strings.add(index), size_of_string(*strings.add(index)));
                *(*top as Strings).add(index) = text;
                text.copy_from_nonoverlapping(string, size);
                text = text.add(size);
            }
            *top as Strings
        }
    }

    #[cfg(target_arch = "x86_64")]
    macro_rules! switch_stacks {
        () => {
            "push r12; mov r12, rsp; mov rsp, rcx; call r8; mov rsp, r12; pop r12; ret"
        };
    }
    #[cfg(target_arch = "aarch64")]
    macro_rules! switch_stacks {
        () => {
            "stp x20, x30, [sp, #-16]!; mov x20, sp; mov sp, x3; blr x4; mov sp, x20; ldp x20, x30, [sp], #16; ret"
        };
    }
    core::arch::global_asm!(
        ".text",
        ".balign 4",
        ".globl pgrp_old_c_call_on_stack",
        ".hidden pgrp_old_c_call_on_stack",
        "pgrp_old_c_call_on_stack:",
        switch_stacks!(),
    );

    unsafe extern "C" {
        /// Calls `main` on another stack. It has no unwinding table, so to `pthread_exit` and to a
        /// debugger it is the outermost frame.
        fn pgrp_old_c_call_on_stack(
            count: c_int,
            arguments: Strings,
            variables: Strings,
            top: usize,
            main: Main,
        ) -> c_int;
    }

    /// Calls `main` with its stack, its arguments and its environment in low memory. `access` is
    /// the protection of that stack.
    ///
    /// # Safety
    ///
    /// The arguments are those that `main` was to get.
    #[inline]
    pub unsafe fn run(
        main: Main,
        access: usize,
        count: c_int,
        arguments: Strings,
        variables: Strings,
    ) -> c_int {
        keep_the_heap_low();
        if !map_the_stack(access) {
            let line = "pgrp: no room for a stack below 2 GiB, so a pointer that is kept in an int may be cut\n";
            // SAFETY: the kernel reads that line, and `main` gets what it was to get.
            return unsafe {
                let _ = syscall(
                    libc::SYS_write as _,
                    [libc::STDERR_FILENO as usize, line.as_ptr().addr(), line.len()],
                );
                main(count, arguments, variables)
            };
        }
        let mut top = TOP;
        // SAFETY: both lists end with null, and the kernel allows them less room than the new stack
        // has. The program has not started, so nothing else is using the environment.
        unsafe {
            if !__environ.is_null() {
                __environ = push(__environ, &mut top);
            }
            let arguments = push(arguments, &mut top);
            pgrp_old_c_call_on_stack(count, arguments, __environ, top, main)
        }
    }
}
