//! Whether an object is legacy code. Files are compared by identity, not by name.

use super::elf::{Object, auxiliary_value};
use super::environment::Arguments;
use super::judge;
use super::output::complain;
use super::settings::Settings;
use super::sys::{self, Identity};
use super::text::{PathBuffer, Text, buffer, entries};
use core::ffi::CStr;
use pgrp::plumbing::Descriptor;

/// With no list, this is for the main program only.
pub fn includes(settings: &Settings, object: &Object, arguments: Arguments) -> bool {
    if settings.legacy.is_none() && settings.program.is_none() {
        return true;
    }
    let mut path = buffer();
    let Some((path, identity)) = locate(object, arguments, &mut path) else { return false };
    let is_it = |other: &[u8]| sys::identify(other) == Ok(identity);
    let Some(list) = settings.legacy else { return settings.program.is_some_and(is_it) };
    let is_in_a_directory = || {
        list.iter().any(|entry| entry.is_directory())
            && is_within(list, path)
            && !settings.judge.is_some_and(|judge| judge::finds_new_and_modern(judge, path))
    };
    !entries(settings.except.unwrap_or_default(), b":").any(is_it)
        && (list.contains(&identity) || is_in_a_directory())
}

fn locate<'a>(
    object: &'a Object,
    arguments: Arguments,
    buffer: &'a mut PathBuffer,
) -> Option<(&'a CStr, Identity)> {
    let identified = |path: &'a CStr| Some((path, sys::identify(path.to_bytes()).ok()?));
    let name = auxiliary_value(libc::AT_EXECFN);
    // SAFETY: the kernel's C string, which lives as long as the process.
    let executed = (name != 0).then(|| unsafe { CStr::from_ptr(name as *const _) });

    // With no interpreter, the user ran the loader by hand, and /proc/self/exe is the loader.
    if !object.is_main || auxiliary_value(libc::AT_BASE) == 0 {
        return identified(if object.name.is_empty() { executed? } else { object.name });
    }
    // The name given to exec is far cheaper than /proc. But it may be a descriptor's, now closed,
    // or a script's, which the kernel also passes to the interpreter as an argument.
    executed.filter(|name| !arguments.may_include(name)).and_then(identified).or_else(|| {
        let path = sys::read_link(c"/proc/self/exe", buffer);
        if path.is_none() {
            let fault = b"is unreadable, so PGRP_LEGACY cannot match this program";
            complain(b"", b"/proc/self/exe", fault);
        }
        identified(path?)
    })
}

/// Whether the file really lies below a listed directory: a link to it from there is not enough.
fn is_within(list: &[Identity], path: &CStr) -> bool {
    let mut real = buffer();
    let real = real_path(path, &mut real).unwrap_or(path).to_bytes();
    let slashes = real.iter().enumerate().filter(|&(_, &byte)| byte == b'/');
    let mut ancestors = slashes.filter_map(|(at, _)| real.get(..at + 1));
    ancestors.any(|ancestor| sys::identify(ancestor).is_ok_and(|found| list.contains(&found)))
}

fn real_path<'a>(path: &CStr, real: &'a mut PathBuffer) -> Option<&'a CStr> {
    let file = Descriptor::open(path, libc::O_PATH).ok()?;
    let mut link = buffer::<32>();
    let mut text = Text::new(&mut link);
    text.push(b"/proc/self/fd/").number(file.raw());
    sys::read_link(text.into_c_str()?, real)
}
