//! Reads ELF files, for `pgrp run` and `pgrp scan`.

mod abi;
pub mod calls;
mod image;

pub use abi::Abi;
pub use image::{Image, Kind, is_elf};

use memmap2::Mmap;
use std::fs::{File, Metadata};
use std::io;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

pub fn open(path: &Path) -> io::Result<File> {
    open_with_status(path).map(|it| it.0)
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
