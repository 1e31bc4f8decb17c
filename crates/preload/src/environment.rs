//! The process's arguments, and its environment, which is edited in place so that `environ` and
//! `main`'s `envp` both see it.

use super::sys;
use super::text::Text;
use core::ffi::{CStr, c_char, c_int};

/// The arguments after the program's name, if libc told us where they are.
#[derive(Clone, Copy)]
pub struct Arguments(Option<&'static [*const c_char]>);

impl Arguments {
    pub const UNKNOWN: Self = Self(None);

    /// # Safety
    ///
    /// These are `main`'s.
    pub unsafe fn new(argc: c_int, argv: *const *const c_char) -> Self {
        // SAFETY: the caller vouches for them.
        Self(unsafe { core::slice::from_raw_parts(argv, argc as usize) }.get(1..))
    }

    pub fn may_include(self, word: &CStr) -> bool {
        // SAFETY: each is a C string.
        self.0.is_none_or(|all| all.iter().any(|&each| unsafe { CStr::from_ptr(each) } == word))
    }
}

/// `environ`, which glibc may not have set yet, and the kernel's array. They differ if a library
/// that was initialised before us has called `setenv`, and the program may go on to use either.
pub struct Environment([*mut *mut c_char; 2]);

/// The place in the array of the first variable that starts with `prefix`, which ends in `=`.
///
/// # Safety
///
/// As for [`Environment::new`].
unsafe fn find(mut slot: *mut *mut c_char, prefix: &[u8]) -> Option<*mut *mut c_char> {
    // SAFETY: we stop at the array's terminator, and in each string at the first difference,
    // which is at its terminator or before.
    unsafe {
        while let Some(&entry) = slot.as_ref().filter(|entry| !entry.is_null()) {
            if prefix.iter().enumerate().all(|(at, &byte)| *entry.add(at) as u8 == byte) {
                return Some(slot);
            }
            slot = slot.add(1);
        }
    }
    None
}

impl Environment {
    /// # Safety
    ///
    /// Each is null, or a writable, null-terminated array of C strings that stay as they are for
    /// as long as the values that we return are in use.
    pub unsafe fn new([first, second]: [*mut *mut c_char; 2]) -> Self {
        Self([first, if second == first { core::ptr::null_mut() } else { second }])
    }

    fn slots(&self, prefix: &[u8]) -> impl Iterator<Item = *mut *mut c_char> {
        // SAFETY: the caller of `new` vouched for the arrays.
        self.0.iter().filter_map(|&array| unsafe { find(array, prefix) })
    }

    pub fn get(&self, prefix: &[u8]) -> Option<&'static [u8]> {
        let slot = self.slots(prefix).next()?;
        // SAFETY: the entry is a C string that starts with `prefix`.
        Some(unsafe { CStr::from_ptr((*slot).add(prefix.len())) }.to_bytes())
    }

    /// Gives an existing variable the value that `write` produces, and returns it. `None` if it
    /// would be too long for exec to pass on.
    pub fn replace(
        &mut self,
        prefix: &[u8],
        write: impl FnOnce(&mut Text),
    ) -> Option<&'static [u8]> {
        /// Linux's limit on one string, where pages are smallest.
        const LONGEST: usize = 32 * 4096;
        let mut text = Text::new(sys::reserve(LONGEST)?);
        text.push(prefix);
        write(&mut text);
        let entry = text.into_c_str()?;
        for slot in self.slots(prefix) {
            // SAFETY: the slot is in an array, and reserved memory is never released.
            unsafe { *slot = entry.as_ptr().cast_mut() };
        }
        entry.to_bytes().get(prefix.len()..)
    }

    pub fn remove(&mut self, prefix: &[u8]) {
        while let Some(mut slot) = self.slots(prefix).next() {
            // SAFETY: moves the rest of the array down by one, up to and including its terminator.
            unsafe {
                while !(*slot).is_null() {
                    *slot = *slot.add(1);
                    slot = slot.add(1);
                }
            }
        }
    }
}
