//! Finds a job's program, as `execvp` does. That call cannot serve: it has no environment to give,
//! it may allocate, and it takes any file that is no program for a shell's script.

use crate::Result;
use crate::job::list::List;
use crate::job::{Options, RawCommand};
use core::ffi::{CStr, c_char};
use core::ptr::NonNull;

/// The paths at which the program may be, one after another, each with its terminator.
///
/// # Safety
///
/// The command's lists are as `RawCommand` describes them, and it has a first argument.
pub unsafe fn paths_to_try(command: &RawCommand, options: Options) -> Result<List<u8>> {
    // SAFETY: the caller vouches for the lists, and any value that `getenv` gives is a C string.
    unsafe {
        let search_path = match options.has_the_callers_path {
            true => path_among(command.environment),
            false => NonNull::new(libc::getenv(c"PATH".as_ptr()))
                .map(|value| CStr::from_ptr(value.as_ptr()).to_bytes()),
        };
        paths_in(search_path.unwrap_or(b"/bin:/usr/bin"), CStr::from_ptr(*command.arguments))
    }
}

/// # Safety
///
/// `variables` is a list of C strings that ends with null, and outlives the result.
unsafe fn path_among<'a>(variables: *const *const c_char) -> Option<&'a [u8]> {
    // SAFETY: the walk stops at the list's null, and each entry before that is a C string.
    unsafe {
        let settings = (0..).map(|index| *variables.add(index)).take_while(|it| !it.is_null());
        settings.map(|it| CStr::from_ptr(it)).find_map(|it| it.to_bytes().strip_prefix(b"PATH="))
    }
}

#[expect(clippy::manual_contains, reason = "`contains` links a part of core that can panic")]
fn paths_in(search_path: &[u8], name: &CStr) -> Result<List<u8>> {
    let mut paths = List::new();
    let is_a_path = name.is_empty() || name.to_bytes().iter().any(|&byte| byte == b'/');
    if is_a_path {
        paths.extend(name.to_bytes_with_nul().iter().copied())?;
        return Ok(paths);
    }
    for directory in search_path.split(|&byte| byte == b':') {
        let directory = if directory.is_empty() { b"." } else { directory };
        for part in [directory, b"/", name.to_bytes_with_nul()] {
            paths.extend(part.iter().copied())?;
        }
    }
    Ok(paths)
}

#[cfg(test)]
mod tests {
    use super::paths_in;

    #[test]
    fn an_empty_entry_is_the_current_directory() {
        assert_eq!(*paths_in(b":/bin:", c"sh").unwrap(), *b"./sh\0/bin/sh\0./sh\0");
        assert_eq!(*paths_in(b"", c"sh").unwrap(), *b"./sh\0");
    }

    #[test]
    fn a_name_with_a_slash_is_not_searched_for() {
        assert_eq!(*paths_in(b"/bin", c"a/sh").unwrap(), *b"a/sh\0");
        assert_eq!(*paths_in(b"/bin", c"").unwrap(), *b"\0");
    }
}
