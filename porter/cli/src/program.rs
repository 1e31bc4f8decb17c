//! Finding a program and becoming it.

use crate::failure;
use std::ffi::{CString, OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::{env, fs, io, ptr};

pub fn c_string(text: impl AsRef<OsStr>) -> io::Result<CString> {
    Ok(CString::new(text.as_ref().as_bytes())?)
}

fn check_executable(path: &Path) -> io::Result<()> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::from_raw_os_error(libc::EACCES));
    }
    access(path, libc::X_OK)
}

pub fn access(path: &Path, mode: i32) -> io::Result<()> {
    // SAFETY: the argument is a C string.
    match unsafe { libc::access(c_string(path)?.as_ptr(), mode) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// As one word of a shell's command, with no control code in it.
pub fn quoted(word: impl AsRef<OsStr>) -> String {
    let bytes = word.as_ref().as_bytes();
    let is_plain = |each: char| each.is_alphanumeric() || "+,-./:=@_%".contains(each);
    match str::from_utf8(bytes) {
        Ok(text) if !text.is_empty() && text.chars().all(is_plain) => text.to_owned(),
        Ok(text) if !text.chars().any(failure::is_control) => {
            format!("'{}'", text.replace('\'', r"'\''"))
        }
        _ => format!("$'{}'", bytes.escape_ascii()),
    }
}

pub fn search_path() -> impl Iterator<Item = PathBuf> {
    let search = env::var_os("PATH").unwrap_or_else(|| "/bin:/usr/bin".into());
    env::split_paths(&search).collect::<Vec<_>>().into_iter()
}

/// Chooses the place for temporary files. As a compiler does, it passes over a `TMPDIR` that is no
/// directory which we can write in.
pub fn choose_place_for_temporary_files() {
    let is_usable = |path: &Path| path.is_dir() && access(path, libc::W_OK | libc::X_OK).is_ok();
    if !is_usable(&std::env::temp_dir())
        && let Some(path) =
            ["/tmp", "/var/tmp", "."].map(Path::new).into_iter().find(|it| is_usable(it))
    {
        let _ = tempfile::env::override_temp_dir(path);
    }
}

/// Makes a directory that has an absolute path, and is removed when dropped.
pub fn temporary_directory() -> io::Result<tempfile::TempDir> {
    tempfile::Builder::new().prefix("pgrp-").tempdir()
}

/// Searches as `execvp` does, but passes over any program that is not `acceptable`.
pub fn find(name: &OsStr, acceptable: impl Fn(&Path) -> bool) -> io::Result<PathBuf> {
    let mut failure = io::Error::from_raw_os_error(libc::ENOENT);
    if name.is_empty() || name.as_bytes().contains(&b'/') {
        check_executable(name.as_ref())?;
        return if acceptable(name.as_ref()) { Ok(name.into()) } else { Err(failure) };
    }
    for directory in search_path() {
        let path = Path::new(".").join(directory).join(name);
        match check_executable(&path) {
            Ok(()) if acceptable(&path) => return Ok(path),
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => failure = error,
            _ => {}
        }
    }
    Err(failure)
}

/// Sets or removes a variable, for the programs that we go on to start.
pub fn export(name: &str, value: Option<&OsStr>) {
    // SAFETY: only `pgrp scan` has other threads, and it starts no program.
    unsafe {
        match value {
            Some(value) => env::set_var(name, value),
            None => env::remove_var(name),
        }
    }
}

/// Returns only on failure. Unlike `CommandExt::exec`, this leaves signal handling as it is.
pub fn exec(path: &Path, arguments: &[OsString]) -> io::Error {
    let strings: io::Result<Vec<CString>> = arguments.iter().map(c_string).collect();
    let (path, strings) = match (c_string(path), strings) {
        (Ok(path), Ok(strings)) => (path, strings),
        (Err(error), _) | (_, Err(error)) => return error,
    };
    let argv: Vec<_> = strings.iter().map(|each| each.as_ptr()).chain([ptr::null()]).collect();
    // SAFETY: `argv` is a null-terminated array of C strings that outlive the call.
    unsafe { libc::execvp(path.as_ptr(), argv.as_ptr()) };
    io::Error::last_os_error()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_quoted_only_as_far_as_it_needs() {
        assert_eq!(
            ["a/b.c", "it's", "a\nb", ""].map(quoted),
            ["a/b.c", r"'it'\''s'", r"$'a\nb'", "''"]
        );
    }
}
