//! A pointer from the program. The kernel would have answered a bad one with `EFAULT`, and old code
//! relied on that, so the kernel is asked before we touch it.

use core::ffi::c_void;
use pgrp::linux_syscall::{SignalSet, syscall};
use pgrp::{Error, Result};

const FAULT: Error = Error::from_raw_os_error(libc::EFAULT);
/// No system's pages are smaller.
const PAGE: usize = 4096;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Pointer(pub *mut c_void);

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

impl Pointer {
    #[inline]
    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    /// `T` holds only integers.
    #[inline]
    pub fn read<T>(self) -> Result<T> {
        check_readable(self.0.addr())?;
        check_readable(self.0.addr().wrapping_add(size_of::<T>() - 1))?;
        // SAFETY: both its ends are readable.
        Ok(unsafe { self.0.cast::<T>().read_unaligned() })
    }

    /// The C string, if it fits in `N` bytes, with zeroes after it.
    #[inline]
    pub fn read_string<const N: usize>(self) -> Option<[u8; N]> {
        let mut string = [0; N];
        for (offset, byte) in string.iter_mut().enumerate() {
            let place = self.0.cast::<u8>().wrapping_add(offset);
            if offset == 0 || place.addr() % PAGE == 0 {
                check_readable(place.addr()).ok()?;
            }
            // SAFETY: its page is readable.
            *byte = unsafe { place.read() };
            if *byte == 0 {
                return Some(string);
            }
        }
        None
    }

    #[inline]
    pub fn write<T>(self, value: T) -> Result<()> {
        const { assert!(size_of::<T>() >= size_of::<i32>()) };
        for &offset in &[0, size_of::<T>() - size_of::<i32>()] {
            let address = self.0.addr().wrapping_add(offset);
            // SAFETY: the kernel writes one `int` where we are about to write.
            refuse_a_fault(address, unsafe {
                syscall(libc::SYS_prctl as _, [libc::PR_GET_PDEATHSIG as usize, address])
            })?;
        }
        // SAFETY: both its ends are writable, and the program has offered it.
        unsafe { self.0.cast::<T>().write_unaligned(value) };
        Ok(())
    }
}
