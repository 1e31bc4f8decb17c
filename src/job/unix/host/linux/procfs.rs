//! The files of /proc, as proc(5) describes them.

use crate::c_runtime::checked;
use crate::job::list::List;
use crate::job::unix::files;
use crate::job::unix::tracing::Kin;
use crate::linux_syscall::syscall;
use crate::plumbing::{Decimal, Descriptor};
use crate::{Error, Pid, Result, backend};
use core::ffi::{CStr, c_int};
use core::mem::MaybeUninit;

/// What a job needs of /proc/ID/stat.
#[derive(Debug, PartialEq)]
pub struct Status {
    pub kin: Kin,
    pub is_alive: bool,
    pub is_stopped: bool,
    /// In clock ticks since boot.
    pub start_time: u64,
}

/// Gives `None` for the errors which say that a file is missing, or is hidden from us.
fn if_shown<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Error::ENOENT | Error::ESRCH | Error::EACCES | Error::EPERM) => Ok(None),
        Err(error) if error.raw_os_error() == libc::ENOTDIR => Ok(None),
        Err(error) => Err(error),
    }
}

/// Gives `None` if the file is missing or hidden.
pub fn open(path: &CStr) -> Result<Option<Descriptor>> {
    if_shown(Descriptor::open(path, libc::O_RDONLY))
}

/// Reads a whole file. Gives `None` if it is missing or hidden.
fn read(path: &CStr) -> Result<Option<List<u8>>> {
    open(path)?.map_or(Ok(None), |file| if_shown(read_all(&file)))
}

fn read_all(file: &Descriptor) -> Result<List<u8>> {
    let (mut text, mut chunk) = (List::new(), [0; 1024]);
    loop {
        match files::read(file, &mut chunk)? {
            0 => return Ok(text),
            count => text.extend(chunk.iter().copied().take(count))?,
        }
    }
}

/// Describes `fd` itself if the path is empty. A sanitizer watches `fstat`, and would not know a
/// descriptor that a system call has made.
pub fn file_status(fd: c_int, path: &CStr) -> Result<libc::stat64> {
    let mut status = MaybeUninit::<libc::stat64>::zeroed();
    // SAFETY: zeroes are a valid `stat64`, which the call then overwrites.
    unsafe {
        checked(|| libc::fstatat64(fd, path.as_ptr(), status.as_mut_ptr(), libc::AT_EMPTY_PATH))?;
        Ok(status.assume_init())
    }
}

pub fn number<T: TryFrom<u64>>(digits: &[u8]) -> Option<T> {
    let append = |value: u64, &byte: &u8| {
        value.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?.into())
    };
    digits.first()?;
    digits.iter().try_fold(0, append)?.try_into().ok()
}

pub fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// Whether /proc is mounted, and is that of our own PID namespace.
pub fn is_ours() -> Result<bool> {
    let mut target = [0u8; 16];
    let (room, size) = (target.as_mut_ptr().cast(), target.len());
    // SAFETY: the call writes at most `size` bytes.
    let length = checked(|| unsafe { libc::readlink(c"/proc/self".as_ptr(), room, size) } as c_int);
    let shown = if_shown(length)?.and_then(|length| number(target.get(..length as usize)?));
    Ok(shown == Some(backend::getpid()?))
}

/// The path `/proc/ID/` and then `rest`, with its terminator.
struct Path(List<u8>);

impl Path {
    fn of(id: Pid, rest: &[&[u8]]) -> Result<Self> {
        let (mut path, id) = (List::new(), Decimal::of(id as u32));
        for part in [b"/proc/", id.as_bytes(), b"/"].iter().chain(rest) {
            path.extend(part.iter().copied())?;
        }
        path.push(0).map(|()| Self(path))
    }

    fn as_c_str(&self) -> &CStr {
        // SAFETY: the last byte is the terminator.
        unsafe { CStr::from_ptr(self.0.as_ptr().cast()) }
    }
}

/// Opens a process's directory. Gives `None` if it has gone or is hidden.
pub fn directory(id: Pid) -> Result<Option<Descriptor>> {
    if is_ours()? { open(Path::of(id, &[])?.as_c_str()) } else { Ok(None) }
}

/// Gives `None` if the process has gone or is hidden.
pub fn status(id: Pid) -> Result<Option<Status>> {
    let text = if is_ours()? { read(Path::of(id, &[b"stat"])?.as_c_str())? } else { None };
    text.map(|text| parse_status(&text).ok_or(Error::EIO)).transpose()
}

/// A process's threads, and the children of them all.
pub struct Family {
    threads: List<Pid>,
    /// Even those that `hidepid` hides.
    pub children: List<Pid>,
}

impl Family {
    /// A child is passed over if a thread exits, or another child is reaped, while they are being
    /// read. Then the next reading differs.
    pub fn agrees_with(&self, next: &Self) -> bool {
        *self.threads == *next.threads && *self.children == *next.children
    }
}

/// Gives `None` if the process has gone or is hidden, or the kernel was built without
/// `CONFIG_PROC_CHILDREN`.
pub fn family(id: Pid) -> Result<Option<Family>> {
    let threads =
        if is_ours()? { if_shown(ids_in(Path::of(id, &[b"task"])?.as_c_str()))? } else { None };
    let Some(threads) = threads else { return Ok(None) };
    let mut children = List::new();
    for &thread in threads.iter() {
        let path = Path::of(id, &[b"task/", Decimal::of(thread as u32).as_bytes(), b"/children"])?;
        match read(path.as_c_str())? {
            Some(text) => children.extend(words(&text).filter_map(number))?,
            None if thread == id => return Ok(None),
            // The thread has just exited.
            None => {}
        }
    }
    Ok(Some(Family { threads, children }))
}

fn parse_status(text: &[u8]) -> Option<Status> {
    // The program's name is in parentheses, and may hold anything. These count from after it.
    const STATE: usize = 0;
    const PPID: usize = 1;
    const PGRP: usize = 2;
    const SESSION: usize = 3;
    const NUM_THREADS: usize = 17;
    const STARTTIME: usize = 19;

    let after_name = text.rsplit(|&byte| byte == b')').next()?;
    let mut fields: [&[u8]; STARTTIME + 1] = Default::default();
    fields.iter_mut().zip(words(after_name)).for_each(|(field, word)| *field = word);
    // While it is being reaped, a process's group and session read as -1.
    let id = |digits| number(digits).unwrap_or(0);
    // A process lives on in its other threads when the first has exited.
    let has_other_threads = number::<u32>(fields[NUM_THREADS])? > 1;
    Some(Status {
        kin: Kin {
            parent: id(fields[PPID]),
            group: id(fields[PGRP]),
            session: id(fields[SESSION]),
        },
        is_alive: !matches!(fields[STATE], b"Z" | b"X") || has_other_threads,
        is_stopped: fields[STATE] == b"T",
        start_time: number(fields[STARTTIME])?,
    })
}

pub fn device_of(fd: c_int, path: &CStr) -> Option<libc::dev_t> {
    file_status(fd, path).ok().map(|status| status.st_dev as _)
}

/// The ID that was given out last in our PID namespace, if /proc shows that.
pub fn last_id() -> Result<Option<Pid>> {
    let Some(file) = open(c"/proc/loadavg")? else { return Ok(None) };
    // A container may mount a file of its own there, as lxcfs does.
    let device = device_of(file.raw(), c"");
    if device.is_none() || device != device_of(libc::AT_FDCWD, c"/proc") {
        return Ok(None);
    }
    // Some sandboxes always show 0.
    Ok(if_shown(read_all(&file))?
        .and_then(|text| number(words(&text).last()?))
        .filter(|&id| id > 0))
}

/// The number at which IDs start again from the bottom, if /proc shows that.
pub fn pid_max() -> Result<Option<Pid>> {
    Ok(read(c"/proc/sys/kernel/pid_max")?.and_then(|text| number(words(&text).next()?)))
}

/// The ID of each process that /proc shows.
pub fn processes() -> Result<List<Pid>> {
    ids_in(c"/proc")
}

/// The names in a directory that are numbers.
fn ids_in(path: &CStr) -> Result<List<Pid>> {
    const BUFFER_SIZE: usize = 16 * 1024;

    let (directory, mut ids) = (Descriptor::open(path, libc::O_RDONLY)?, List::new());
    loop {
        let mut buffer = List::<u8>::new();
        let arguments =
            [directory.raw() as usize, buffer.reserve(BUFFER_SIZE)? as usize, BUFFER_SIZE];
        // SAFETY: the kernel fills at most the reserved room, and says how much.
        unsafe {
            let filled = syscall(libc::SYS_getdents64 as _, arguments)?;
            buffer.assume_added(filled as usize);
        }
        if buffer.is_empty() {
            return Ok(ids);
        }
        let mut records = &*buffer;
        while !records.is_empty() {
            let (name, rest) = split_dirent(records).ok_or(Error::EIO)?;
            ids.extend(number(name))?;
            records = rest;
        }
    }
}

/// The name in the first `struct linux_dirent64`, and the records after it.
fn split_dirent(records: &[u8]) -> Option<(&[u8], &[u8])> {
    const D_RECLEN: usize = 16;
    const D_NAME: usize = 19;

    let length = u16::from_ne_bytes(*records.get(D_RECLEN..)?.first_chunk()?);
    let (record, rest) = records.split_at_checked(length.into())?;
    Some((record.get(D_NAME..)?.split(|&byte| byte == 0).next()?, rest))
}

#[cfg(test)]
mod tests {
    extern crate std;
    use super::*;

    fn parsed(state: &str, threads: u8) -> Option<Status> {
        let text =
            std::format!("7 (a) R 1 (b) {state} 4 5 6 0 -1 0 0 0 0 0 0 0 0 0 20 0 {threads} 0 9\n");
        parse_status(text.as_bytes())
    }

    #[test]
    fn no_name_confuses_the_fields() {
        let kin = Kin { parent: 4, group: 5, session: 6 };
        assert_eq!(
            parsed("S", 1),
            Some(Status { kin, is_alive: true, is_stopped: false, start_time: 9 })
        );
        assert_eq!(parse_status(b"7 (a) S 4"), None);
    }

    #[test]
    fn a_zombie_with_other_threads_lives() {
        assert_eq!([1, 2].map(|threads| parsed("Z", threads).unwrap().is_alive), [false, true]);
    }
}
