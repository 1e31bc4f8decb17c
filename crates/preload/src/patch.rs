//! Writes to a loaded object, and leaves its pages' protections as they were.

use super::elf::{Import, Object, auxiliary_value};
use super::output::complain;
use super::sys;
use core::ffi::c_int;
use core::ops::Range;

pub struct Patcher<'a> {
    object: &'a Object<'a>,
    /// Pages that we have made writable, and the protection to give them back.
    open: Option<(Range<usize>, c_int)>,
    failed: bool,
}

fn protect(pages: &Range<usize>, protection: c_int) -> bool {
    let arguments = [pages.start, pages.len(), protection as usize];
    // SAFETY: the pages stay readable, and nothing else runs until they are as they were.
    unsafe { sys::call(libc::SYS_mprotect, arguments) }.is_ok()
}

impl<'a> Patcher<'a> {
    pub fn new(object: &'a Object) -> Self {
        Self { object, open: None, failed: false }
    }

    /// Points an import at `function`.
    pub fn bind(&mut self, import: &Import, function: usize) {
        self.write(import.slot, function.wrapping_add(import.offset));
    }

    /// Stops the program from offering its PLT entry to other objects as the function's address.
    pub fn withhold(&mut self, import: &Import) {
        self.write(import.value_slot, 0usize);
    }

    /// Makes the object's one export, which is null, stand for `function`.
    pub fn define_export(&mut self, function: extern "C" fn()) {
        let symbol = self.object.first_export();
        // SAFETY: the symbol is in the object's table.
        let (value, section) =
            unsafe { (&raw mut (*symbol).st_value, &raw mut (*symbol).st_shndx) };
        self.write(value.addr(), function as usize - self.object.base);
        // Any section but the absolute one makes the value relative.
        self.write(section.addr(), 1u16);
    }

    fn write<T: PartialEq>(&mut self, address: usize, value: T) {
        // SAFETY: the address comes from the object's own tables.
        if unsafe { (address as *const T).read_unaligned() } == value {
            return;
        }
        let end = address + size_of::<T>();
        if !self.open.as_ref().is_some_and(|(pages, _)| pages.start <= address && end <= pages.end)
        {
            self.close();
            let page_size = auxiliary_value(libc::AT_PAGESZ);
            let protection = self.object.protection(address, page_size);
            if protection & libc::PROT_WRITE == 0 {
                let pages = address & !(page_size - 1)..(end + page_size - 1) & !(page_size - 1);
                if !protect(&pages, libc::PROT_READ | libc::PROT_WRITE) {
                    self.failed = true;
                    return;
                }
                self.open = Some((pages, protection));
            }
        }
        // SAFETY: the address comes from the object's own tables, and is now writable.
        unsafe { (address as *mut T).write_unaligned(value) };
    }

    fn close(&mut self) {
        if let Some((pages, protection)) = self.open.take() {
            self.failed |= !protect(&pages, protection);
        }
    }
}

impl Drop for Patcher<'_> {
    fn drop(&mut self) {
        self.close();
        if self.failed {
            let name = if self.object.is_main { c"the program" } else { self.object.name };
            complain(b"", name.to_bytes(), b"cannot be mended: the system refused mprotect");
        }
    }
}
