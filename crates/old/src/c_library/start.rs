//! Runs before `main`, by the linker's `--wrap`.

use super::low_memory;
use core::ffi::{c_char, c_int};
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use pgrp::linux_syscall::syscall;

use_our_own_byte_functions!();

#[cfg(target_pointer_width = "32")]
use libc::Elf32_Phdr as Segment;
#[cfg(target_pointer_width = "64")]
use libc::Elf64_Phdr as Segment;

unsafe extern "C" {
    fn __real_main(count: c_int, arguments: *mut *mut c_char, variables: *mut *mut c_char)
    -> c_int;
}

/// Reads an entry of the vector that the kernel gave the process.
#[inline]
fn ask(key: libc::c_ulong) -> usize {
    // SAFETY: `getauxval` takes any key.
    unsafe { libc::getauxval(key) as usize }
}

#[inline]
fn segments() -> &'static [Segment] {
    // SAFETY: the kernel has mapped that many headers there, for the life of the process.
    unsafe {
        core::slice::from_raw_parts(ask(libc::AT_PHDR) as *const Segment, ask(libc::AT_PHNUM))
    }
}

/// Reading and writing, and running too if the segment asks for that.
#[inline]
fn writable_access(segment: &Segment) -> usize {
    let runs = if segment.p_flags & libc::PF_X != 0 { libc::PROT_EXEC } else { 0 };
    (libc::PROT_READ | libc::PROT_WRITE | runs) as usize
}

/// What the link asked for the stack. GCC runs code there for a pointer to a nested function.
#[inline]
fn access_of_the_stack() -> usize {
    let stack = segments().iter().find(|segment| segment.p_type == libc::PT_GNU_STACK);
    stack.map_or((libc::PROT_READ | libc::PROT_WRITE) as usize, writable_access)
}

/// Makes the segment of the string literals writable, because GCC has no way to put them among the
/// data. The program is not position-independent, so its segments lie where its headers say.
#[inline]
fn make_strings_writable() {
    let literal = c"any literal".as_ptr().addr();
    for segment in segments() {
        let span = segment.p_vaddr as usize..(segment.p_vaddr + segment.p_memsz) as usize;
        if segment.p_type == libc::PT_LOAD && span.contains(&literal) {
            let start = span.start & ask(libc::AT_PAGESZ).wrapping_neg();
            let access = writable_access(segment);
            // SAFETY: each page only gains a permission.
            let _ = unsafe { syscall(libc::SYS_mprotect as _, [start, span.end - start, access]) };
        }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_main(
    count: c_int,
    arguments: *mut *mut c_char,
    variables: *mut *mut c_char,
) -> c_int {
    static HAS_STARTED: AtomicBool = AtomicBool::new(false);
    if HAS_STARTED.swap(true, Relaxed) {
        // SAFETY: the program is calling its own `main`, with arguments of its choice.
        return unsafe { __real_main(count, arguments, variables) };
    }
    make_strings_writable();
    // SAFETY: this is the first call, so the arguments are the ones that the C library gives `main`.
    unsafe { low_memory::run(__real_main, access_of_the_stack(), count, arguments, variables) }
}
