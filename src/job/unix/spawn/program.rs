//! Finds a job's program, as `execvp` does. That call cannot serve: it has no environment to give,
//! it may allocate, and it takes any file that is no program for a shell's script.

use crate::Result;
use crate::job::list::List;
use core::ffi::CStr;

/// The paths at which the program may be, one after another, each with its terminator.
pub fn paths_to_try(name: &CStr) -> Result<List<u8>> {
    // SAFETY: the name is a C string, and so is any value that comes back.
    let search_path = unsafe {
        let value = libc::getenv(c"PATH".as_ptr());
        if value.is_null() { c"/bin:/usr/bin" } else { CStr::from_ptr(value) }
    };
    paths_in(search_path.to_bytes(), name)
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
