//! Mends the libraries that `dlopen` brings in.
//!
//! glibc's `dlopen` searches according to its caller, so nothing may stand between the two. But a
//! library's start-up code calls the profiler's `__gmon_start__`, if there is one, after relocation
//! and before any constructor. We define that symbol as null, which is the same as its absence, and
//! give it a value only in a process that needs it.
//!
//! musl's libraries make no such call, but its `dlopen` ignores its caller, so there we wrap it.

use super::patch::Patcher;
use super::rebind::Rebinder;
use super::{elf, lookup, stack};
use core::ffi::{c_char, c_int, c_void};
use pgrp::plumbing::Lock;

/// Puts the name in the list of exports. hook.ld makes it null.
#[cfg(profiler_hook)]
#[unsafe(no_mangle)]
extern "C" fn __gmon_start__() {}

static mut REBINDER: Option<Rebinder> = None;
/// It is apart from what it guards, so that the constructor need not make a system call to take it.
static LOCK: Lock<()> = Lock::new(());

/// For the constructor, once it has mended what is loaded.
pub fn watch(mut rebinder: Rebinder) {
    if !rebinder.may_open_legacy {
        return;
    }
    rebinder.settings.keep();
    rebinder.is_late = rebinder.dlopen.is_some();
    if !rebinder.is_late && cfg!(profiler_hook) {
        elf::with_own_object(&mut |own| Patcher::new(own).define_export(catch_up));
    }
    // SAFETY: the program has not started.
    unsafe { REBINDER = Some(rebinder) };
}

extern "C" fn catch_up() {
    extern "C" fn visit(_: c_int, _: c_int) -> c_int {
        let rebinder = &raw mut REBINDER;
        // SAFETY: we hold the lock.
        LOCK.with(|()| unsafe { (*rebinder).as_mut() }.map(Rebinder::visit_new_objects));
        0
    }
    stack::call_aligned(visit, 0, 0);
}

/// The address of a `dlopen` that catches up afterwards.
pub fn wrapped_dlopen() -> usize {
    type Dlopen = unsafe extern "C" fn(*const c_char, c_int) -> *mut c_void;

    unsafe extern "C" fn wrapper(path: *const c_char, flags: c_int) -> *mut c_void {
        let Some(real) = lookup::function("dlopen") else { return core::ptr::null_mut() };
        // SAFETY: the address is `dlopen`'s, and the arguments are our caller's.
        let handle = unsafe { core::mem::transmute::<usize, Dlopen>(real)(path, flags) };
        catch_up();
        handle
    }
    wrapper as Dlopen as usize
}
