//! One C input of the command, which we and the compiler can each read as often as we need.

use super::command_line::Input;
use crate::failure::{Failure, Result};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::fs::FileTypeExt;
use std::path::Path;

pub struct Source {
    pub input: Input,
    /// As it lies. Empty if it cannot be read: the compiler will say why.
    pub text: Vec<u8>,
    /// The `-std` that overrides the command's, if the source needs one: see [`super::language`].
    pub standard: Option<&'static str>,
    /// A copy of what came through a descriptor, which now has that descriptor's number too.
    copy: Option<File>,
}

impl Source {
    pub fn open(input: &Input) -> Result<Self> {
        let path = &input.path;
        let Some(fd) = descriptor(path) else {
            if fs::metadata(path).is_ok_and(|status| status.file_type().is_fifo()) {
                let cure = "give it on standard input, with -x c -";
                return Err(format!(
                    "{} is a FIFO, which can be read only once; {cure}",
                    path.display()
                )
                .into());
            }
            let text = path.is_file().then(|| fs::read(path).ok()).flatten().unwrap_or_default();
            return Ok(Self { input: input.clone(), text, standard: None, copy: None });
        };
        let mut text = Vec::new();
        let _ = match fd {
            0 => io::stdin().read_to_end(&mut text),
            _ => File::open(path).and_then(|mut file| file.read_to_end(&mut text)),
        };
        let copy = nameless_file(&text)?;
        // SAFETY: takes only numbers. The compiler was to read that descriptor, and we have drained it.
        unsafe { libc::dup2(copy.as_raw_fd(), fd) };
        Ok(Self { input: input.clone(), text, standard: None, copy: Some(copy) })
    }

    /// The words that name it to the compiler, which is then to read it from the start.
    pub fn words(&self) -> Vec<OsString> {
        self.rewind();
        self.standard.map(OsString::from).into_iter().chain(self.input.words()).collect()
    }

    pub fn rewind(&self) {
        let _ = self.copy.as_ref().map(|mut file| file.rewind());
    }

    pub fn name(&self) -> String {
        self.input.path.to_string_lossy().into_owned()
    }
}

/// A file to give a compiler as its standard input, so that no output can show a temporary path.
pub fn nameless_file(text: &[u8]) -> Result<File> {
    let write = |mut file: File| file.write_all(text).and_then(|()| file.rewind()).map(|()| file);
    tempfile::tempfile().and_then(write).map_err(Failure::of_temporary_file)
}

fn descriptor(path: &Path) -> Option<RawFd> {
    match path.to_str()? {
        "-" | "/dev/stdin" => Some(0),
        path => path.strip_prefix("/dev/fd/").or(path.strip_prefix("/proc/self/fd/"))?.parse().ok(),
    }
}
