//! A growable array on the C library's heap. `Vec` would need a global allocator, which a `no_std`
//! dependent may not have, and it aborts when memory runs out.

use crate::c_runtime::{errno, set_errno};
use crate::{Error, Result};
use core::ffi::c_void;
use core::ops::{Deref, DerefMut};
use core::ptr::{self, NonNull};
use core::slice;

/// Like `Vec<T>`, but each way to grow it can fail with `ENOMEM`.
pub struct List<T> {
    /// It dangles while the capacity is 0.
    start: NonNull<T>,
    length: usize,
    capacity: usize,
}

// SAFETY: the list owns its items, and any thread may free the block.
unsafe impl<T: Send> Send for List<T> {}

impl<T> List<T> {
    pub const fn new() -> Self {
        // Every `malloc` aligns its blocks for a `u64`.
        const { assert!(size_of::<T>() > 0 && align_of::<T>() <= align_of::<u64>()) };
        Self { start: NonNull::dangling(), length: 0, capacity: 0 }
    }

    /// Makes room for `more` items, and returns where the first of them would go.
    pub fn reserve(&mut self, more: usize) -> Result<*mut T> {
        let needed = self.length.checked_add(more).ok_or(Error::ENOMEM)?;
        if needed > self.capacity {
            // SAFETY: the block is null, or is the one that the last `grow` gave.
            self.start =
                unsafe { grow(self.block(), &mut self.capacity, needed, size_of::<T>()) }?.cast();
        }
        Ok(self.start.as_ptr().wrapping_add(self.length))
    }

    /// Takes in items that were written where `reserve` pointed.
    ///
    /// # Safety
    ///
    /// That many were reserved, and are initialised.
    pub unsafe fn assume_added(&mut self, count: usize) {
        self.length += count;
    }

    pub fn push(&mut self, item: T) -> Result<()> {
        self.insert(self.length, item)
    }

    /// Puts `item` before the one at `index`, or last if there is no such one.
    pub fn insert(&mut self, index: usize, item: T) -> Result<()> {
        self.reserve(1)?;
        let index = index.min(self.length);
        // SAFETY: there is room for one more, so both the move and the write stay in the block.
        unsafe {
            let place = self.start.add(index);
            place.copy_to(place.add(1), self.length - index);
            place.write(item);
            self.assume_added(1);
        }
        Ok(())
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) -> Result<()> {
        items.into_iter().try_for_each(|item| self.push(item))
    }

    /// Keeps the items that `is_wanted` accepts, in their order.
    pub fn retain(&mut self, mut is_wanted: impl FnMut(&mut T) -> bool) {
        for index in 0..core::mem::take(&mut self.length) {
            // SAFETY: each item is read once, and is written back at or before its old place.
            unsafe {
                let mut item = self.start.add(index).read();
                if is_wanted(&mut item) {
                    self.start.add(self.length).write(item);
                    self.length += 1;
                }
            }
        }
    }

    fn block(&self) -> *mut c_void {
        if self.capacity == 0 { ptr::null_mut() } else { self.start.as_ptr().cast() }
    }
}

/// Makes `capacity` at least `needed`. Lists of every type share this one copy.
///
/// # Safety
///
/// `block` is null, or is from `realloc`.
#[inline(never)]
unsafe fn grow(
    block: *mut c_void,
    capacity: &mut usize,
    needed: usize,
    item_size: usize,
) -> Result<NonNull<c_void>> {
    let larger = needed.max(capacity.saturating_mul(2)).max(16);
    let size = larger.checked_mul(item_size).ok_or(Error::ENOMEM)?;
    let saved = errno();
    // SAFETY: the caller vouches for the block.
    let block = NonNull::new(unsafe { libc::realloc(block, size) });
    set_errno(saved);
    block.ok_or(Error::ENOMEM).inspect(|_| *capacity = larger)
}

/// # Safety
///
/// `block` is null, or is from `grow`, and is not used again.
#[inline(never)]
unsafe fn release(block: *mut c_void) {
    let saved = errno();
    // SAFETY: the caller vouches for the block.
    unsafe { libc::free(block) };
    set_errno(saved);
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: the first `length` items are initialised.
        unsafe { slice::from_raw_parts(self.start.as_ptr(), self.length) }
    }
}

impl<T> DerefMut for List<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `length` items are initialised, and the borrow of the list is unique.
        unsafe { slice::from_raw_parts_mut(self.start.as_ptr(), self.length) }
    }
}

impl<T> Drop for List<T> {
    fn drop(&mut self) {
        // SAFETY: the list owns the items and the block, and neither is used again.
        unsafe {
            ptr::drop_in_place::<[T]>(&mut **self);
            release(self.block());
        }
    }
}

#[cfg(test)]
mod tests {
    extern crate std;
    use super::{Error, List};
    use std::rc::Rc;

    #[test]
    fn it_keeps_its_order_as_it_grows() {
        let mut list = List::new();
        list.extend(1..100).unwrap();
        list.insert(0, 0).unwrap();
        list.insert(999, 100).unwrap();
        assert!(list.iter().copied().eq(0..=100));
    }

    #[test]
    fn each_item_is_dropped_once() {
        let (counter, mut list) = (Rc::new(()), List::new());
        list.extend((0..40).map(|index| (index, counter.clone()))).unwrap();
        list.retain(|(index, _)| *index % 4 == 1);
        assert!(list.iter().map(|item| item.0).eq((1..40).step_by(4)));
        assert_eq!(Rc::strong_count(&counter), 11);
        drop(list);
        assert_eq!(Rc::strong_count(&counter), 1);
    }

    #[test]
    fn too_much_is_an_error() {
        assert_eq!(List::<u64>::new().reserve(usize::MAX), Err(Error::ENOMEM));
    }
}
