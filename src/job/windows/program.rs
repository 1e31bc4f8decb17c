//! Finds a job's program. Windows' own search would also try the current directory and the caller's.

use super::api::{self, last_error};
use super::text::{self, BACKSLASH, QUOTE, Wide, ascii, is_any_of, joined, terminated};
use crate::{Error, Result};
use core::ptr::null_mut;

/// The program's full path. As on Unix, a relative one starts from the job's own directory.
pub fn find(name: &[u16], directory: Option<&[u16]>) -> Result<Wide> {
    let is_a_path = name.iter().any(|&unit| is_any_of(unit, "\\/:"));
    let found = match name {
        [] => None,
        _ if is_a_path => try_file(name, directory)?,
        _ => search_the_path(name, directory)?,
    };
    let path = found.ok_or(Error::ENOENT)?;
    if text::is_batch_file(&path) { Err(Error::ENOEXEC) } else { Ok(path) }
}

fn search_the_path(name: &[u16], directory: Option<&[u16]>) -> Result<Option<Wide>> {
    let search_path = variable("PATH")?.unwrap_or_default();
    // An entry may be in quotes, and may then hold a semicolon.
    let mut is_quoted = false;
    let entries = search_path.split(|&unit| {
        is_quoted ^= unit == QUOTE;
        !is_quoted && is_any_of(unit, ";")
    });
    for entry in entries {
        let mut path = Wide::new();
        path.extend(entry.iter().copied().filter(|&unit| unit != QUOTE))?;
        if path.is_empty() {
            continue;
        }
        if let Some(found) = try_file(&joined(&[&path, &[BACKSLASH], name])?, directory)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Tries `path` with `.exe`, and then as it is if it has an extension.
fn try_file(path: &[u16], directory: Option<&[u16]>) -> Result<Option<Wide>> {
    let is_rooted = matches!(*path, [first, ..] if is_any_of(first, "\\/"))
        || matches!(*path, [_, second, ..] if is_any_of(second, ":"));
    let path = match directory {
        Some(directory) if !is_rooted => joined(&[directory, &[BACKSLASH], path])?,
        _ => joined(&[path])?,
    };
    let last_mark = path.iter().rfind(|&&unit| is_any_of(unit, "\\/."));
    let has_extension = last_mark.is_some_and(|&unit| is_any_of(unit, "."));
    let with_exe = joined(&[&path, &ascii(".exe")?])?;
    let candidates = [(with_exe, !text::ends_with(&path, ".EXE")), (path, has_extension)];
    for (candidate, _) in candidates.iter().filter(|(_, is_worth_trying)| *is_worth_trying) {
        if is_directory(candidate)? == Some(false) {
            return full_path(candidate).map(Some);
        }
    }
    Ok(None)
}

/// Gives `None` if there is no such file.
fn is_directory(path: &[u16]) -> Result<Option<bool>> {
    // SAFETY: the path has its terminator.
    Ok(match unsafe { api::GetFileAttributesW(terminated(path)?.as_ptr()) } {
        api::INVALID_FILE_ATTRIBUTES => None,
        attributes => Some(attributes & api::FILE_ATTRIBUTE_DIRECTORY != 0),
    })
}

/// The full path of a directory that exists.
pub fn directory(path: &[u16]) -> Result<Wide> {
    match is_directory(path)? {
        Some(true) => full_path(path),
        Some(false) => Err(Error::ENOTDIR),
        None => Err(Error::ENOENT),
    }
}

pub fn full_path(path: &[u16]) -> Result<Wide> {
    let path = terminated(path)?;
    // SAFETY: the path has its terminator, and the call keeps to the room and counts as `fetch` asks.
    let full = unsafe {
        fetch(|start, room| api::GetFullPathNameW(path.as_ptr(), room, start, null_mut()))
    };
    full?.ok_or_else(last_error)
}

/// The value of one of the caller's variables.
pub fn variable(name: &str) -> Result<Option<Wide>> {
    let name = terminated(&ascii(name)?)?;
    // SAFETY: the name has its terminator, and the call keeps to the room and counts as `fetch` asks.
    unsafe { fetch(|start, room| api::GetEnvironmentVariableW(name.as_ptr(), start, room)) }
}

/// Gets text from a call that returns its length, or the room that it needs, or 0 if there is none.
///
/// # Safety
///
/// When `call` returns less than the room, it has written that many units.
unsafe fn fetch(call: impl Fn(*mut u16, u32) -> u32) -> Result<Option<Wide>> {
    let (mut text, mut room) = (Wide::new(), 260);
    loop {
        match call(text.reserve(room as usize)?, room) {
            0 => return Ok(None),
            length if length < room => {
                // SAFETY: the caller vouches that they are written.
                unsafe { text.assume_added(length as usize) };
                return Ok(Some(text));
            }
            needed => room = needed.saturating_add(1),
        }
    }
}
