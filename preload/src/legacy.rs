//! Whether an object is legacy code. Files are compared by identity, not by name.

use super::elf::{Object, auxiliary_value};
use super::output::complain;
use super::sys::{self, File, Identity};
use super::text::{PathBuffer, Text, buffer, entries};
use core::ffi::CStr;

pub fn includes(list: Option<&[u8]>, object: &Object) -> bool {
    let Some(list) = list else { return object.is_main };
    let mut path = buffer();
    let Some(path) = path_of(object, &mut path) else {
        complain(
            b"",
            b"/proc/self/exe",
            b"is unreadable, so PGRP_LEGACY cannot match this program",
        );
        return false;
    };
    let Ok(identity) = sys::identify(path.to_bytes()) else { return false };
    entries(list, b":")
        .filter_map(|entry| sys::identify(entry).ok())
        .any(|entry| if entry.is_directory() { is_within(entry, path) } else { entry == identity })
}

fn path_of<'a>(object: &'a Object, buffer: &'a mut PathBuffer) -> Option<&'a CStr> {
    // With no interpreter, the user ran the loader by hand, and /proc/self/exe is the loader.
    if object.is_main && auxiliary_value(libc::AT_BASE) != 0 {
        // Not the name given to exec: that could be a script's, or have been a descriptor.
        sys::read_link(c"/proc/self/exe", buffer)
    } else if object.name.is_empty() {
        let name = auxiliary_value(libc::AT_EXECFN);
        // SAFETY: the kernel's C string, which lives as long as the process.
        (name != 0).then(|| unsafe { CStr::from_ptr(name as *const _) })
    } else {
        Some(object.name)
    }
}

/// Whether the file really lies somewhere below `directory`: a link to it from there is not enough.
fn is_within(directory: Identity, path: &CStr) -> bool {
    let mut real = buffer();
    let real = real_path(path, &mut real).unwrap_or(path).to_bytes();
    let slashes = real.iter().enumerate().filter(|&(_, &byte)| byte == b'/');
    let mut ancestors = slashes.filter_map(|(at, _)| real.get(..at + 1));
    ancestors.any(|ancestor| sys::identify(ancestor) == Ok(directory))
}

fn real_path<'a>(path: &CStr, real: &'a mut PathBuffer) -> Option<&'a CStr> {
    let file = File::open(path, libc::O_PATH).ok()?;
    let mut link = buffer::<32>();
    let mut text = Text::new(&mut link);
    text.push(b"/proc/self/fd/").number(file.0);
    sys::read_link(text.into_c_str()?, real)
}
