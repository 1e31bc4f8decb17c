//! `--trace`, on `pgrp cc` and `pgrp build`: one line for each rewrite of a source.

use crate::failure::{Failure, Result, printable, say};
use crate::program;
use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;
use std::{env, fmt};
use tempfile::NamedTempFile;

/// The path of the file in which `pgrp build --trace` collects the lines.
const VARIABLE: &str = "PGRP_BUILD_TRACE";

/// Where a compile's lines go.
#[derive(PartialEq)]
pub enum Trace {
    Off,
    ToStandardError,
    /// A build may hide a compiler's standard error, or take anything there for a failure.
    ToTheBuild(PathBuf),
}

impl Trace {
    /// What an enclosing `pgrp build` asks for.
    pub fn inherited() -> Self {
        env::var_os(VARIABLE).map_or(Self::Off, |path| Self::ToTheBuild(path.into()))
    }

    pub fn or(self, other: Self) -> Self {
        if self == Self::Off { other } else { self }
    }

    pub fn write(&self, line: impl fmt::Display) {
        match self {
            Self::Off => {}
            Self::ToStandardError => say("cc", &line.to_string()),
            Self::ToTheBuild(path) => {
                let line = printable(&line.to_string()) + "\n";
                let file = File::options().append(true).open(path);
                if file.and_then(|mut file| file.write_all(line.as_bytes())).is_err() {
                    say("cc", line.trim_end());
                }
            }
        }
    }
}

/// The lines of all the compiles in a build.
pub struct BuildTrace(NamedTempFile);

impl BuildTrace {
    /// Asks every `pgrp cc` that starts from now on for its lines.
    pub fn start() -> Result<Self> {
        let file = NamedTempFile::with_prefix("pgrp-").map_err(Failure::of_temporary_file)?;
        program::export(VARIABLE, Some(file.path().as_os_str()));
        Ok(Self(file))
    }

    pub fn show(self) {
        let lines = fs::read_to_string(self.0.path()).unwrap_or_default();
        lines.lines().for_each(|line| say("build", line));
    }
}
