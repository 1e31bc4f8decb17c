//! A pointer from the program. The kernel would have answered a bad one with `EFAULT`, and old code
//! relied on that, so the kernel is asked before we touch it.

use core::ffi::{c_char, c_int, c_void};
use pgrp::linux_syscall::{SignalSet, syscall};
use pgrp::{Error, Result};

const FAULT: Error = Error::from_raw_os_error(libc::EFAULT);
/// No system's pages are smaller.
const PAGE: usize = 4096;

/// Either the program has offered a `T` at this address for the length of its call, or the address
/// is not mapped for what is done with it. For `c_char` the offer is a whole string.
///
/// One comes only as the argument of an unsafe entry point, or from [`Pointer::new`].
#[repr(transparent)]
pub struct Pointer<T>(*mut T);

impl<T> Clone for Pointer<T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Pointer<T> {}

/// A type that can be read from the program's memory.
///
/// # Safety
///
/// Any bytes are a value of it, and it has at least one.
pub unsafe trait Plain {}

// SAFETY: any four bytes are an integer.
unsafe impl Plain for c_int {}
// SAFETY: any four bytes are an integer.
unsafe impl Plain for u32 {}
// SAFETY: a byte may have any value.
unsafe impl Plain for [u8; 6] {}
// SAFETY: both its members are integers.
unsafe impl Plain for libc::timeval {}

#[inline]
fn refuse_a_fault(address: usize, result: Result<i32>) -> Result<()> {
    if address < PAGE || result == Err(FAULT) { Err(FAULT) } else { Ok(()) }
}

#[inline]
fn check_readable(address: usize) -> Result<()> {
    let arguments = [usize::MAX, address & !(PAGE - 1), 0, size_of::<SignalSet>()];
    // SAFETY: the kernel reads a set, and then refuses the operation, which is none that it knows.
    refuse_a_fault(address, unsafe { syscall(libc::SYS_rt_sigprocmask as _, arguments) })
}

impl<T> Pointer<T> {
    /// Gives a type to an argument that had none, such as `ioctl`'s.
    ///
    /// # Safety
    ///
    /// The program has offered a `T` there, unless the address is not mapped.
    #[inline]
    pub unsafe fn new(address: *mut c_void) -> Self {
        Self(address.cast())
    }

    #[inline]
    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    #[inline]
    pub fn as_raw(self) -> *mut T {
        self.0
    }

    #[inline]
    pub fn read(self) -> Result<T>
    where
        T: Plain,
    {
        const { assert!(size_of::<T>() <= PAGE) };
        check_readable(self.0.addr())?;
        check_readable(self.0.addr().wrapping_add(size_of::<T>() - 1))?;
        // SAFETY: both its ends are readable, so the program has offered it, and any bytes will do.
        Ok(unsafe { self.0.read_unaligned() })
    }

    #[inline]
    pub fn write(self, value: T) -> Result<()> {
        const { assert!(size_of::<c_int>() <= size_of::<T>() && size_of::<T>() <= PAGE) };
        for &offset in &[0, size_of::<T>() - size_of::<c_int>()] {
            let address = self.0.addr().wrapping_add(offset);
            // SAFETY: the kernel writes one `int` within the `T` that was offered, or else fails.
            refuse_a_fault(address, unsafe {
                syscall(libc::SYS_prctl as _, [libc::PR_GET_PDEATHSIG as usize, address])
            })?;
        }
        // SAFETY: both its ends are writable, so the program has offered it.
        unsafe { self.0.write_unaligned(value) };
        Ok(())
    }
}

impl Pointer<c_char> {
    /// Reads the string, with zeroes after it, if it fits in `N` bytes.
    #[inline]
    pub fn read_string<const N: usize>(self) -> Option<[u8; N]> {
        let mut string = [0; N];
        for (offset, byte) in string.iter_mut().enumerate() {
            let place = self.0.cast::<u8>().wrapping_add(offset);
            if offset == 0 || place.addr() % PAGE == 0 {
                check_readable(place.addr()).ok()?;
            }
            // SAFETY: its page is readable, and the string that was offered has not yet ended.
            *byte = unsafe { place.read() };
            if *byte == 0 {
                return Some(string);
            }
        }
        None
    }
}
