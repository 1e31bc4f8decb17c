//! What old programs count on in `malloc` and `free`, by the linker's `--wrap`.
//!
//! Their heap began empty, so the first blocks were all zeroes. And a block that had just been freed
//! kept its contents, which the manual promised. Today a freed block is written on at once.

use core::ffi::c_void;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, AtomicUsize, Ordering::AcqRel, Ordering::Relaxed};
use pgrp::linux_syscall::syscall;

unsafe extern "C" {
    fn __real_malloc(size: usize) -> *mut c_void;
    fn __real_calloc(count: usize, size: usize) -> *mut c_void;
    fn __real_realloc(block: *mut c_void, size: usize) -> *mut c_void;
    fn __real_free(block: *mut c_void);
}

/// How many blocks are kept after the program has freed them.
const COUNT: usize = 16;
/// A multiple of every machine's page. A block of several is large.
const CHUNK: usize = 256 << 10;
const LARGE: usize = 4 * CHUNK;

mod state {
    use super::*;

    /// The blocks that were freed last, and have not yet really been; then how many there have been.
    /// Each slot is null, or owns its block.
    #[unsafe(export_name = "pgrp_old_c_freed")]
    pub(super) static FREED: ([AtomicPtr<c_void>; COUNT], AtomicUsize) =
        ([const { AtomicPtr::new(null_mut()) }; COUNT], AtomicUsize::new(0));
}

/// Gives a block back to the program, which is using it again.
#[inline]
fn forget(block: *mut c_void) {
    for slot in &state::FREED.0 {
        if slot.load(Relaxed) == block {
            let _ = slot.compare_exchange(block, null_mut(), AcqRel, Relaxed);
        }
    }
}

/// Really frees the blocks that are kept, if a request is large. So large blocks do not pile up.
#[inline]
fn make_room_for(size: usize) {
    if size < LARGE {
        return;
    }
    for slot in &state::FREED.0 {
        let block = slot.swap(null_mut(), AcqRel);
        if !block.is_null() {
            // SAFETY: the slot owned the block, and no longer has it.
            unsafe { __real_free(block) }
        }
    }
}

/// Fills a block with zeroes. Most of a large one is handed to the kernel, so that it is not touched.
///
/// # Safety
///
/// The block is new from the allocator, and has that size.
#[inline]
unsafe fn clear(block: *mut c_void, size: usize) {
    let head = block.addr().wrapping_neg() % CHUNK;
    let middle = if size >= LARGE { (size - head) / CHUNK * CHUNK } else { 0 };
    let discard = [block.addr() + head, middle, libc::MADV_DONTNEED as usize];
    // SAFETY: the three parts lie within the block, which nothing else uses yet.
    unsafe {
        if middle > 0 && syscall(libc::SYS_madvise as _, discard).is_ok() {
            libc::memset(block, 0, head);
            libc::memset(block.byte_add(head + middle), 0, size - head - middle);
        } else {
            libc::memset(block, 0, size);
        }
    }
}

entries! {
    fn __wrap_malloc(size: usize) -> *mut c_void {
        make_room_for(size);
        // SAFETY: `malloc` takes any size, and a block that it gives is new and has that size.
        unsafe {
            let block = __real_malloc(size);
            if !block.is_null() {
                clear(block, size);
            }
            block
        }
    }

    fn __wrap_calloc(count: usize, size: usize) -> *mut c_void {
        make_room_for(count.wrapping_mul(size));
        // SAFETY: `calloc` takes any two numbers.
        unsafe { __real_calloc(count, size) }
    }

    fn __wrap_realloc(block: *mut c_void, size: usize) -> *mut c_void {
        forget(block);
        make_room_for(size);
        // SAFETY: the block is the program's, or was until it freed it lately and we kept it.
        unsafe { __real_realloc(block, size) }
    }

    /// Frees a block. It went with `calloc`, and ignored its other arguments.
    fn cfree(block: *mut c_void) -> () {
        // SAFETY: the program gives up a block of its own.
        unsafe { libc::free(block) }
    }

    fn __wrap_free(block: *mut c_void) -> () {
        forget(block);
        let oldest = state::FREED.0[state::FREED.1.fetch_add(1, Relaxed) % COUNT].swap(block, AcqRel);
        if !oldest.is_null() {
            // SAFETY: the slot owned that block, and no longer has it.
            unsafe { __real_free(oldest) }
        }
    }
}
