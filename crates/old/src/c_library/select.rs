//! `select` as 4.2BSD had it. A set of descriptors was one `int`, where a 64-bit kernel writes a
//! `long`. And the time limit was left as it was, so programs set it once.

use crate::linux::pointer::Pointer;
use core::ffi::{c_int, c_ulong};
use core::ptr::null_mut;
use pgrp::Result;
use pgrp::c_runtime::{checked, to_c};

/// Whether each set may be an `int`. On a big-endian machine an `int` is not the start of an
/// `fd_set`, so there is no serving both.
#[inline]
fn may_be_ints(count: c_int) -> bool {
    cfg!(target_endian = "little") && (1..=c_int::BITS as c_int).contains(&count)
}

/// One of the three sets. If it may be an `int`, the kernel gets a wider copy.
struct Set {
    /// Its first word.
    given: Pointer<u32>,
    copy: Option<c_ulong>,
}

impl Set {
    #[inline]
    fn new(given: Pointer<u32>, count: c_int) -> Result<Self> {
        let is_copied = may_be_ints(count) && !given.is_null();
        Ok(Self { given, copy: if is_copied { Some(given.read()?.into()) } else { None } })
    }

    #[inline]
    fn for_the_kernel(&mut self) -> *mut libc::fd_set {
        self.copy
            .as_mut()
            .map_or(self.given.as_raw().cast(), |copy| core::ptr::from_mut(copy).cast())
    }

    #[inline]
    fn give_back(&self) -> Result<()> {
        self.copy.map_or(Ok(()), |copy| self.given.write(copy as u32))
    }
}

/// Calls the host's `select` with a copy of the time limit.
///
/// # Safety
///
/// Each set is null, or has room for `count` bits.
#[inline]
unsafe fn select(
    count: c_int,
    sets: [Pointer<u32>; 3],
    time: Pointer<libc::timeval>,
) -> Result<c_int> {
    let mut time = if time.is_null() { None } else { Some(time.read()?) };
    let time = time.as_mut().map_or(null_mut(), core::ptr::from_mut);
    let mut sets =
        [Set::new(sets[0], count)?, Set::new(sets[1], count)?, Set::new(sets[2], count)?];
    let [reading, writing, exceptional] = &mut sets;
    // SAFETY: the caller vouches for its own sets, and a copy is made only if it has room too.
    let ready = checked(|| unsafe {
        libc::select(
            count,
            reading.for_the_kernel(),
            writing.for_the_kernel(),
            exceptional.for_the_kernel(),
            time,
        )
    })?;
    for set in &sets {
        set.give_back()?;
    }
    Ok(ready)
}

entries! {
    fn pgrp_old_c_select(
        count: c_int, reading: Pointer<u32>, writing: Pointer<u32>, exceptional: Pointer<u32>, time: Pointer<libc::timeval>
    ) -> c_int {
        // SAFETY: `select` has the program offer `count` bits in each set that is not null.
        to_c(unsafe { select(count, [reading, writing, exceptional], time) })
    }
}
