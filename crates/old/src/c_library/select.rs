//! `select` as 4.2BSD had it. A set of descriptors was one `int`, where a 64-bit kernel writes a
//! `long`. And the time limit was left as it was, so programs set it once.

use crate::linux::pointer::Pointer;
use core::ffi::{c_int, c_ulong};
use core::ptr::null_mut;
use pgrp::Result;
use pgrp::c_runtime::{checked, to_c};

/// On a big-endian machine an `int` is not the start of an `fd_set`, so there is no serving both.
#[inline]
fn may_be_ints(count: c_int) -> bool {
    cfg!(target_endian = "little") && (1..=c_int::BITS as c_int).contains(&count)
}

/// One of the three sets. If it may be an `int`, the kernel gets a wider copy.
struct Set {
    given: Pointer,
    copy: Option<c_ulong>,
}

impl Set {
    #[inline]
    fn new(given: Pointer, count: c_int) -> Result<Self> {
        let is_copied = may_be_ints(count) && !given.is_null();
        Ok(Self { given, copy: if is_copied { Some(given.read::<u32>()?.into()) } else { None } })
    }

    #[inline]
    fn for_the_kernel(&mut self) -> *mut libc::fd_set {
        self.copy.as_mut().map_or(self.given.0.cast(), |copy| core::ptr::from_mut(copy).cast())
    }

    #[inline]
    fn give_back(&self) -> Result<()> {
        self.copy.map_or(Ok(()), |copy| self.given.write(copy as u32))
    }
}

#[inline]
fn select(count: c_int, sets: &mut [Set; 3], time: Pointer) -> Result<c_int> {
    let mut time: Option<libc::timeval> = if time.is_null() { None } else { Some(time.read()?) };
    let time = time.as_mut().map_or(null_mut(), core::ptr::from_mut);
    let [reading, writing, exceptional] = sets;
    // SAFETY: each pointer is null, our caller's, or to a copy that has room for `count` bits.
    let ready = checked(|| unsafe {
        libc::select(
            count,
            reading.for_the_kernel(),
            writing.for_the_kernel(),
            exceptional.for_the_kernel(),
            time,
        )
    })?;
    for set in &*sets {
        set.give_back()?;
    }
    Ok(ready)
}

entries! {
    fn pgrp_old_c_select(count: c_int, reading: Pointer, writing: Pointer, exceptional: Pointer, time: Pointer) -> c_int {
        let sets = || Ok([Set::new(reading, count)?, Set::new(writing, count)?, Set::new(exceptional, count)?]);
        to_c(sets().and_then(|mut sets| select(count, &mut sets, time)))
    }
}
