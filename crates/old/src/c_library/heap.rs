//! What old programs count on in `malloc` and `free`, by the linker's `--wrap`.
//!
//! Their heap began empty, so the first blocks were all zeroes. And a block that had just been freed
//! kept its contents, which the manual promised. Today a freed block is written on at once.

use core::ffi::c_void;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, AtomicUsize, Ordering::AcqRel, Ordering::Relaxed};

// The library's, or the program's own.
unsafe extern "C" {
    fn __real_malloc(size: usize) -> *mut c_void;
    fn __real_realloc(block: *mut c_void, size: usize) -> *mut c_void;
    fn __real_free(block: *mut c_void);
}

const COUNT: usize = 16;

mod state {
    use super::*;

    /// The blocks that were freed last, and have not yet really been; then how many there have been.
    #[unsafe(export_name = "pgrp_old_c_freed")]
    pub(super) static FREED: ([AtomicPtr<c_void>; COUNT], AtomicUsize) =
        ([const { AtomicPtr::new(null_mut()) }; COUNT], AtomicUsize::new(0));
}

/// The program is using the block again.
#[inline]
fn forget(block: *mut c_void) {
    for slot in &state::FREED.0 {
        if slot.load(Relaxed) == block {
            let _ = slot.compare_exchange(block, null_mut(), AcqRel, Relaxed);
        }
    }
}

entries! {
    fn __wrap_malloc(size: usize) -> *mut c_void {
        // SAFETY: a block that is given has that size.
        unsafe {
            let block = __real_malloc(size);
            if block.is_null() { block } else { libc::memset(block, 0, size) }
        }
    }

    fn __wrap_realloc(block: *mut c_void, size: usize) -> *mut c_void {
        forget(block);
        // SAFETY: the arguments are our caller's.
        unsafe { __real_realloc(block, size) }
    }

    /// It went with `calloc`, and ignored its other arguments.
    fn cfree(block: *mut c_void) -> () {
        // SAFETY: the argument is our caller's.
        unsafe { libc::free(block) }
    }

    fn __wrap_free(block: *mut c_void) -> () {
        forget(block);
        let oldest = state::FREED.0[state::FREED.1.fetch_add(1, Relaxed) % COUNT].swap(block, AcqRel);
        if !oldest.is_null() {
            // SAFETY: the program has freed it.
            unsafe { __real_free(oldest) }
        }
    }
}
