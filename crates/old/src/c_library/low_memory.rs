//! A pointer survives in an `int` if it is below 2 GiB. The link puts the code, the data and the
//! heap there. This moves the stack, the arguments and the environment.

use core::ffi::{c_char, c_int};

type Strings = *mut *mut c_char;
type Main = unsafe extern "C" fn(c_int, Strings, Strings) -> c_int;

#[cfg(not(all(
    any(target_arch = "x86_64", target_arch = "aarch64"),
    target_pointer_width = "64"
)))]
#[inline]
pub unsafe fn run(main: Main, count: c_int, arguments: Strings, variables: Strings) -> c_int {
    // SAFETY: the caller vouches for the arguments.
    unsafe { main(count, arguments, variables) }
}

#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_pointer_width = "64"))]
pub use moved::run;

#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_pointer_width = "64"))]
mod moved {
    use super::*;

    const TOP: usize = 0x7fff_0000;
    /// Only the pages that are touched cost anything.
    const STACK_SIZE: usize = 128 << 20;
    /// glibc's `M_MMAP_MAX`.
    const MOST_MAPPED_BLOCKS: c_int = -4;

    unsafe extern "C" {
        static mut environ: Strings;
    }

    /// glibc maps a large block by itself, high up, unless it is told not to. musl has no such call.
    #[inline]
    fn keep_the_heap_low() {
        let mallopt: usize;
        // SAFETY: loads the address of a weak symbol, which is null if there is none.
        unsafe {
            #[cfg(target_arch = "x86_64")]
            core::arch::asm!(".weak mallopt", "mov {}, [rip + mallopt@GOTPCREL]", out(reg) mallopt);
            #[cfg(target_arch = "aarch64")]
            core::arch::asm!(".weak mallopt", "adrp {0}, :got:mallopt", "ldr {0}, [{0}, :got_lo12:mallopt]", out(reg) mallopt);
            if let Some(mallopt) =
                core::mem::transmute::<usize, Option<extern "C" fn(c_int, c_int) -> c_int>>(mallopt)
            {
                mallopt(MOST_MAPPED_BLOCKS, 0);
            }
        }
    }

    /// Copies a list that ends with null, and its strings, to just below `top`, which it lowers.
    #[inline]
    unsafe fn push(strings: Strings, top: &mut usize) -> Strings {
        // SAFETY: the caller vouches for the list. The kernel allows it less room than there is.
        unsafe {
            let (mut count, mut size) = (0, 0);
            while !(*strings.add(count)).is_null() {
                (count, size) = (count + 1, size + libc::strlen(*strings.add(count)) + 1);
            }
            let mut text = (*top - size) as *mut c_char;
            *top = (text.addr() - (count + 1) * size_of::<usize>()) & !15;
            for index in 0..count {
                let string = *strings.add(index);
                *(*top as Strings).add(index) = text;
                text = libc::stpcpy(text, string).add(1);
            }
            *top as Strings
        }
    }

    /// # Safety
    ///
    /// The arguments are those that `main` was to get.
    #[inline]
    pub unsafe fn run(main: Main, count: c_int, arguments: Strings, variables: Strings) -> c_int {
        keep_the_heap_low();
        let (access, kind) = (
            libc::PROT_READ | libc::PROT_WRITE,
            libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE,
        );
        let (bottom, mut top) = (TOP - STACK_SIZE, TOP);
        // SAFETY: the mapping is new, and the call returns to the stack that it left.
        unsafe {
            if libc::mmap(bottom as _, STACK_SIZE, access, kind | libc::MAP_STACK, -1, 0).addr()
                != bottom
                || environ.is_null()
            {
                let line = "pgrp: no room for a stack below 2 GiB, so a pointer that is kept in an int may be cut\n";
                libc::write(libc::STDERR_FILENO, line.as_ptr().cast(), line.len());
                return main(count, arguments, variables);
            }
            environ = push(environ, &mut top);
            let arguments = push(arguments, &mut top);
            let status: c_int;
            #[cfg(target_arch = "x86_64")]
            core::arch::asm!(
                "mov r12, rsp", "mov rsp, rcx", "call r8", "mov rsp, r12",
                in("edi") count, in("rsi") arguments, in("rdx") environ, in("rcx") top, in("r8") main,
                lateout("eax") status, out("r12") _, clobber_abi("C"),
            );
            #[cfg(target_arch = "aarch64")]
            core::arch::asm!(
                "mov x20, sp", "mov sp, x3", "blr x4", "mov sp, x20",
                inlateout("w0") count => status, in("x1") arguments, in("x2") environ, in("x3") top, in("x4") main,
                out("x20") _, clobber_abi("C"),
            );
            status
        }
    }
}
