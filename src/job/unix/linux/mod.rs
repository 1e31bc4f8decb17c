//! Linux's processes, as /proc shows them.

mod handle;

pub use handle::Handle;

use super::descriptor::Descriptor;
use super::process::Process;
use crate::c_runtime::{checked, errno, set_errno};
use crate::{Error, Pid, Result, backend};
use core::ffi::{CStr, c_int};
use core::ptr::NonNull;

/// What follows `/proc/ID` in a path, with its terminator.
type Suffix = [u8; 6];
const DIRECTORY: Suffix = [0; 6];
const STATUS_FILE: Suffix = *b"/stat\0";

/// Opens `/proc/ID` and then `suffix`.
#[inline]
fn open(id: Pid, suffix: &Suffix, flags: c_int) -> Result<Descriptor> {
    Descriptor::open(path_of(id, suffix, &mut [0; 32]), flags)
}

/// The path is written from its end backwards, because that is how the digits come.
#[inline]
fn path_of<'a>(id: Pid, suffix: &Suffix, room: &'a mut [u8; 32]) -> &'a CStr {
    const PREFIX: &[u8] = b"/proc/";
    let mut digits = id as u32;
    // SAFETY: there is room for the prefix, ten digits and the suffix, whose last byte is 0.
    unsafe {
        let mut start = room.as_mut_ptr_range().end.sub(suffix.len());
        start.copy_from_nonoverlapping(suffix.as_ptr(), suffix.len());
        while digits > 0 {
            start = start.sub(1);
            *start = b'0' + (digits % 10) as u8;
            digits /= 10;
        }
        start = start.sub(PREFIX.len());
        start.copy_from_nonoverlapping(PREFIX.as_ptr(), PREFIX.len());
        CStr::from_ptr(start.cast())
    }
}

/// The number that `text` starts with, or 0.
#[inline]
fn number(text: &[u8]) -> Pid {
    let mut value: Pid = 0;
    for &byte in text {
        if !byte.is_ascii_digit() {
            break;
        }
        value = value.wrapping_mul(10).wrapping_add(Pid::from(byte - b'0'));
    }
    value
}

/// /proc may be missing, or be that of another PID namespace.
#[inline]
fn check_that_proc_is_ours() -> Result<()> {
    let mut own = [0; 16];
    // SAFETY: the call fills at most that many bytes.
    let read = checked(|| unsafe {
        libc::readlink(c"/proc/self".as_ptr(), own.as_mut_ptr().cast(), own.len())
    } as c_int);
    if read.is_ok() && Ok(number(&own)) == backend::getpid() { Ok(()) } else { Err(Error::ENOSYS) }
}

impl Process {
    /// `None` if it has gone.
    #[inline]
    pub fn read(id: Pid) -> Option<Self> {
        let mut text = [0; 512];
        let length = open(id, &STATUS_FILE, libc::O_RDONLY).ok()?.read(&mut text).ok()?;
        Self::parse(text.get(..length)?)
    }

    /// The fields follow the program's name, which is in parentheses and may hold anything.
    #[inline]
    fn parse(mut text: &[u8]) -> Option<Self> {
        const PARENT: usize = 1;
        const GROUP: usize = 2;
        const SESSION: usize = 3;
        const THREADS: usize = 17;

        let mut fields = [0; THREADS + 1];
        let (mut count, mut state) = (0, 0);
        while let [byte, rest @ ..] = text {
            match (byte, fields.get_mut(count)) {
                // Whatever was read before this was part of the name.
                (b')', _) => {
                    count = 0;
                    state = rest.get(1).copied().unwrap_or(0);
                }
                (b' ', Some(field)) => {
                    *field = number(rest);
                    count += 1;
                }
                _ => {}
            }
            text = rest;
        }
        let is_zombie = state == b'Z' || state == b'X';
        (count > THREADS).then_some(Self {
            parent: fields[PARENT],
            group: fields[GROUP],
            session: fields[SESSION],
            // A process lives on in its other threads when the first has exited.
            is_alive: !is_zombie || fields[THREADS] > 1,
        })
    }
}

/// Visits each process for as long as `visit` says to go on.
#[inline]
pub fn for_each(visit: &mut dyn FnMut(Pid) -> bool) -> Result<()> {
    check_that_proc_is_ours()?;
    let saved = errno();
    // SAFETY: the path is a C string.
    let stream = unsafe { libc::opendir(c"/proc".as_ptr()) };
    if stream.is_null() {
        let error = Error::from_raw_os_error(errno());
        set_errno(saved);
        return Err(error);
    }
    // SAFETY: the stream is ours, and each entry lasts until the next is read.
    unsafe {
        while let Some(entry) = NonNull::new(libc::readdir64(stream)) {
            let name = CStr::from_ptr((&raw const (*entry.as_ptr()).d_name).cast());
            let id = number(name.to_bytes());
            if id > 0 && !visit(id) {
                break;
            }
        }
        libc::closedir(stream);
    }
    set_errno(saved);
    Ok(())
}

/// `None` if there is no telling.
#[inline]
pub fn group_has_live_member(group: Pid) -> Option<bool> {
    let mut is_found = false;
    let result = for_each(&mut |id| {
        // To ask for the group costs a tenth of what it does to read the file.
        is_found = crate::getpgid(id) == Ok(group)
            && Process::read(id).is_none_or(|process| process.is_alive)
            && crate::getpgid(id) == Ok(group);
        !is_found
    });
    result.ok().map(|()| is_found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_confuses_the_fields() {
        let parsed = |state: &str, threads: u8| {
            extern crate std;
            Process::parse(
                std::format!(
                    "7 (a) R 1 (b) {state} 4 5 6 0 -1 0 0 0 0 0 0 0 0 0 20 0 {threads} 0 9"
                )
                .as_bytes(),
            )
        };
        assert_eq!(
            parsed("S", 1),
            Some(Process { parent: 4, group: 5, session: 6, is_alive: true })
        );
        assert_eq!([1, 2].map(|threads| parsed("Z", threads).unwrap().is_alive), [false, true]);
        assert_eq!(Process::parse(b"7 (a) S 4"), None);
    }

    #[test]
    fn a_path_has_room_for_any_id() {
        assert_eq!(path_of(Pid::MAX, &STATUS_FILE, &mut [0; 32]), c"/proc/2147483647/stat");
    }
}
