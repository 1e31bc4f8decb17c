//! Opens files that the user names, which may be anything.

use memmap2::Mmap;
use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

pub fn open(path: &Path) -> io::Result<File> {
    open_with_status(path).map(|(file, _)| file)
}

/// Opens a regular file, and never waits for a FIFO or a device.
pub fn open_with_status(path: &Path) -> io::Result<(File, Metadata)> {
    let file =
        File::options().read(true).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY).open(path)?;
    match file.metadata()? {
        status if status.is_file() => Ok((file, status)),
        _ => Err(io::Error::other("it is not a regular file")),
    }
}

/// Most of a binary is never looked at, so it is mapped rather than read.
pub fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: every reader checks its bounds, so a change to the file only changes the answer.
    unsafe { Mmap::map(file) }
}

/// `None` if it is not a regular file that can be read.
pub fn mapped(path: &Path) -> Option<Mmap> {
    open(path).and_then(|file| map(&file)).ok()
}

/// The first mebibyte, or nothing if the file cannot be read.
pub fn start_of(path: &Path) -> Vec<u8> {
    let mut text = Vec::new();
    let _ = open(path).and_then(|file| file.take(1 << 20).read_to_end(&mut text));
    text
}
