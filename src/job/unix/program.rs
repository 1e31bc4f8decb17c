//! Finds and runs a job's program, as `execvp` does. That call cannot serve: it has no environment
//! to give, it may allocate, and it takes any file that is no program for a shell's script.

use crate::c_runtime::errno;
use crate::job::RawCommand;
use core::ffi::{CStr, c_char, c_int};

const LONGEST_PATH: usize = 4096;

/// The caller's `PATH`.
#[inline]
pub fn search_path() -> &'static CStr {
    // SAFETY: both are C strings.
    unsafe {
        let path = libc::getenv(c"PATH".as_ptr());
        if path.is_null() { c"/bin:/usr/bin" } else { CStr::from_ptr(path) }
    }
}

/// It returns only if it fails, and then gives the `errno`.
///
/// # Safety
///
/// As for `Job::spawn_raw`, and the command has a first argument.
#[inline]
pub unsafe fn execute(command: &RawCommand, search_path: &CStr) -> c_int {
    let attempt = |path: *const c_char| {
        // SAFETY: the caller vouches for the lists.
        unsafe {
            if command.environment.is_null() {
                libc::execv(path, command.arguments.cast())
            } else {
                libc::execve(path, command.arguments.cast(), command.environment.cast())
            }
        };
        errno()
    };
    // SAFETY: as above.
    let name = unsafe { CStr::from_ptr(*command.arguments) };
    // SAFETY: it is a C string.
    let has_slash = unsafe { !libc::strchr(name.as_ptr(), b'/'.into()).is_null() };
    if has_slash || name.is_empty() {
        return attempt(name.as_ptr());
    }

    let mut failure = libc::ENOENT;
    let mut room = [0; LONGEST_PATH];
    let mut rest = Some(search_path.to_bytes());
    while let Some(directories) = rest {
        let directory;
        (directory, rest) = first_directory(directories);
        let Some(path) = join(directory, name, &mut room) else { continue };
        match attempt(path.as_ptr().cast()) {
            libc::ENOENT | libc::ENOTDIR | libc::ENAMETOOLONG | libc::ELOOP => {}
            libc::EACCES => failure = libc::EACCES,
            other => return other,
        }
    }
    failure
}

/// The first entry of a search path, and the others if there are any. An empty entry means `.`.
#[inline]
fn first_directory(directories: &[u8]) -> (&[u8], Option<&[u8]>) {
    let mut length = 0;
    while directories.get(length).is_some_and(|&byte| byte != b':') {
        length += 1;
    }
    let first = directories.get(..length).filter(|_| length > 0).unwrap_or(b".");
    (first, directories.get(length + 1..))
}

/// `directory/name` with its terminator, if that fits.
#[inline]
fn join<'a>(directory: &[u8], name: &CStr, room: &'a mut [u8]) -> Option<&'a [u8]> {
    let mut length = 0;
    for part in &[directory, b"/", name.to_bytes_with_nul()] {
        for &byte in *part {
            *room.get_mut(length)? = byte;
            length += 1;
        }
    }
    room.get(..length)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_empty_entry_is_the_current_directory() {
        assert_eq!(first_directory(b"/bin:"), (&b"/bin"[..], Some(&b""[..])));
        assert_eq!(first_directory(b":/bin"), (&b"."[..], Some(&b"/bin"[..])));
        assert_eq!(first_directory(b""), (&b"."[..], None));
    }

    #[test]
    fn a_path_that_does_not_fit_is_passed_over() {
        assert_eq!(join(b"/bin", c"sh", &mut [1; 8]), Some(&b"/bin/sh\0"[..]));
        assert_eq!(join(b"/bin", c"sh", &mut [1; 7]), None);
    }
}
