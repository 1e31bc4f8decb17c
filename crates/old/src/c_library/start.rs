//! Runs before `main`, by the linker's `--wrap`.

use super::low_memory;
use core::ffi::{c_char, c_int};

use_our_own_byte_functions!();

#[cfg(target_pointer_width = "32")]
use libc::Elf32_Phdr as Segment;
#[cfg(target_pointer_width = "64")]
use libc::Elf64_Phdr as Segment;

unsafe extern "C" {
    fn __real_main(count: c_int, arguments: *mut *mut c_char, variables: *mut *mut c_char)
    -> c_int;
}

/// GCC has no way to put string literals among the data, so their segment is made writable. The
/// program is not position-independent, so its segments lie where its headers say.
#[inline]
fn make_strings_writable() {
    let literal = c"any literal".as_ptr().addr();
    // SAFETY: the kernel has said where the headers are, and a page only gains a permission.
    unsafe {
        let ask = |key| libc::getauxval(key) as usize;
        let (headers, count, page) =
            (ask(libc::AT_PHDR), ask(libc::AT_PHNUM), ask(libc::AT_PAGESZ));
        for segment in core::slice::from_raw_parts(headers as *const Segment, count) {
            let span = segment.p_vaddr as usize..(segment.p_vaddr + segment.p_memsz) as usize;
            if segment.p_type == libc::PT_LOAD && span.contains(&literal) {
                let start = span.start & page.wrapping_neg();
                let runs = if segment.p_flags & libc::PF_X != 0 { libc::PROT_EXEC } else { 0 };
                libc::mprotect(
                    start as _,
                    span.end - start,
                    libc::PROT_READ | libc::PROT_WRITE | runs,
                );
            }
        }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_main(
    count: c_int,
    arguments: *mut *mut c_char,
    variables: *mut *mut c_char,
) -> c_int {
    make_strings_writable();
    // SAFETY: these are `main`'s own arguments.
    unsafe { low_memory::run(__real_main, count, arguments, variables) }
}
