//! Strings without a heap, and without `core::fmt`, which is large and can panic.

use core::ffi::{CStr, c_char};
use core::mem::MaybeUninit;
use pgrp::plumbing::Decimal;

/// Room for any path that the kernel accepts.
pub type PathBuffer = [MaybeUninit<u8>; PATH_MAX];
pub const PATH_MAX: usize = libc::PATH_MAX as usize;

pub const fn buffer<const SIZE: usize>() -> [MaybeUninit<u8>; SIZE] {
    [MaybeUninit::uninit(); SIZE]
}

/// Bytes appended to a buffer. Text that does not fit is never returned cut short.
pub struct Text<'a> {
    buffer: &'a mut [MaybeUninit<u8>],
    /// How much has been pushed, which may be more than fits.
    length: usize,
}

impl<'a> Text<'a> {
    pub fn new(buffer: &'a mut [MaybeUninit<u8>]) -> Self {
        Self { buffer, length: 0 }
    }

    pub fn push(&mut self, bytes: &[u8]) -> &mut Self {
        for (slot, &byte) in self.buffer.iter_mut().skip(self.length).zip(bytes) {
            slot.write(byte);
        }
        self.length += bytes.len();
        self
    }

    pub fn number(&mut self, value: i32) -> &mut Self {
        if value < 0 {
            self.push(b"-");
        }
        self.push(Decimal::of(value.unsigned_abs()).as_bytes())
    }

    pub fn into_bytes(self) -> Option<&'a [u8]> {
        let filled = self.buffer.get(..self.length)?;
        // SAFETY: `push` has written every byte up to `length`.
        Some(unsafe { core::slice::from_raw_parts(filled.as_ptr().cast(), filled.len()) })
    }

    pub fn into_c_str(mut self) -> Option<&'a CStr> {
        self.push(b"\0");
        // SAFETY: the bytes end with a terminator.
        self.into_bytes().map(|bytes| unsafe { CStr::from_ptr(bytes.as_ptr().cast()) })
    }
}

/// `path` with a terminator, unless it is too long.
pub fn c_path<'a>(path: &[u8], buffer: &'a mut [MaybeUninit<u8>]) -> Option<&'a CStr> {
    let mut text = Text::new(buffer);
    text.push(path);
    text.into_c_str()
}

/// The entries of a list, without the empty ones.
pub fn entries<'a>(list: &'a [u8], separators: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
    list.split(|&byte| is_any(byte, separators)).filter(|entry| !entry.is_empty())
}

#[expect(clippy::manual_contains, reason = "`contains` links a part of core that can panic")]
pub fn is_any(byte: u8, set: &[u8]) -> bool {
    set.iter().any(|&each| each == byte)
}

pub fn file_name(path: &[u8]) -> &[u8] {
    path.rsplit(|&byte| byte == b'/').next().unwrap_or(path)
}

/// # Safety
///
/// `string` is a C string.
#[inline]
pub unsafe fn is_c_string(string: *const c_char, text: &str) -> bool {
    // SAFETY: the comparison stops at the first difference, which the terminator is.
    let byte = |at: usize| unsafe { *string.add(at) } as u8;
    text.bytes().enumerate().all(|(at, wanted)| byte(at) == wanted) && byte(text.len()) == 0
}
