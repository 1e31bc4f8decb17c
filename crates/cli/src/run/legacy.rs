//! The legacy code of one run, and what the user should know of it.

use super::binary::Binary;
use super::choice::Choice;
use super::preloads::Preloads;
use crate::elf::calls::Verdict;
use crate::failure::Result;
use crate::program::{self, quoted};
use pgrp::table::Dialect;
use std::cell::LazyCell;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{self, Path, PathBuf};
use walkdir::WalkDir;

/// How many entries of a legacy directory are looked at.
const LONGEST_WALK: usize = 20_000;

pub struct Legacy {
    /// What `--legacy` names. If nothing, the one binary is the program.
    pub list: Vec<PathBuf>,
    pub binaries: Vec<Binary>,
    /// How many of them were named, rather than found in a directory. These come first.
    named: usize,
    /// A directory was too large to read to its end.
    pub is_partial: bool,
}

pub fn resolve(given: &Path) -> Result<PathBuf> {
    let fault = |what: String| format!("--legacy '{}': {what}", given.display());
    let path = fs::metadata(given).and_then(|_| path::absolute(given));
    let path =
        path.map_err(|error| fault(format!("{error}; give the path of a file or directory")))?;
    if path.as_os_str().as_bytes().contains(&b':') {
        let what = "PGRP_LEGACY cannot spell a path with a colon; name a symbolic link to it";
        return Err(fault(what.to_owned()).into());
    }
    Ok(path)
}

/// One line, if a modern program such as a shell is being asked to start an old one.
pub fn old_program_among(arguments: &[OsString]) -> Option<String> {
    let words =
        arguments.iter().flat_map(|it| it.as_bytes().split(|byte| b" \t\n;&|()".contains(byte)));
    let paths = words
        .filter(|it| !it.starts_with(b"-"))
        .take(8)
        .filter_map(|it| program::find(OsStr::from_bytes(it), |_| true).ok());
    let is_old = |it: &Binary| it.interpreter.is_some() && it.verdict == Verdict::Bsd;
    let old = paths.filter_map(|it| Binary::found(&it)).find(is_old)?;
    Some(format!(
        "the program itself needs no mending; for what it starts add --legacy {}",
        quoted(old.path)
    ))
}

impl Legacy {
    pub fn read(program: &Path, list: Vec<PathBuf>) -> Result<Self> {
        let mut binaries = Vec::new();
        if list.is_empty() {
            binaries.push(Binary::named(
                program,
                "name the old programs that it starts with --legacy",
            )?);
        } else if let Some(program) = Binary::found(program) {
            // Any program may start the legacy ones, unless its loader is going to drop LD_PRELOAD.
            program.refuse_privilege()?;
        }
        let (directories, files): (Vec<_>, Vec<_>) = list.iter().partition(|path| path.is_dir());
        for path in files {
            binaries.push(Binary::named(path, "--legacy takes the binary that makes the calls")?);
        }
        binaries.iter().try_for_each(Binary::refuse_privilege)?;

        let named = binaries.len();
        let mut entries = directories.into_iter().flat_map(WalkDir::new).flatten();
        let files = entries.by_ref().take(LONGEST_WALK).filter(|it| it.file_type().is_file());
        binaries.extend(
            files.filter_map(|it| Binary::found(it.path())).filter(|it| !it.calls.is_empty()),
        );
        let is_partial = entries.next().is_some();
        Ok(Self { list, binaries, named, is_partial })
    }

    pub fn named(&self) -> &[Binary] {
        &self.binaries[..self.named]
    }

    /// One line, if `is_touched` holds for no code that the run would cover.
    pub fn idleness(
        &self,
        choice: &Choice,
        is_touched: impl Fn(&Binary) -> bool,
    ) -> Option<String> {
        if self.is_partial || self.binaries.iter().any(&is_touched) {
            return None;
        }
        let dialect = choice.dialect;
        let covers_libraries = self.list.is_empty() && dialect.is_harmless;
        if covers_libraries && self.binaries[0].opens_libraries {
            return None;
        }
        let libraries: Vec<Binary> = self.named().iter().flat_map(Binary::libraries).collect();
        if covers_libraries && libraries.iter().any(|it| is_touched(it) || it.opens_libraries) {
            return None;
        }
        let subject = match (&self.list[..], self.named()) {
            ([] | [_], [one]) => format!("{} makes none of the calls", one.path.display()),
            _ => "no legacy file makes any of the calls".to_owned(),
        };
        // A dialect that takes no arguments may be wanted by a library that seems modern.
        let is_changed = |it: &Binary| {
            !dialect.takes_arguments()
                && dialect.departures.iter().any(|each| it.calls.contains(&each.name))
        };
        let callers = libraries.iter().filter(|it| it.seems_old() || is_changed(it));
        let options: String = callers.map(|it| format!(" --legacy {}", quoted(&it.path))).collect();
        let cure = match options.is_empty() {
            true if choice.is_needless => return None,
            true => "name the old program or library with --legacy".into(),
            false => format!("for its libraries' calls add{options}"),
        };
        Some(format!("{subject}, so nothing is mended; {cure}"))
    }

    /// A line for each file that makes the calls, and will go unmended.
    pub fn gaps(&self, program: &Path, dialect: &Dialect, preloads: &Preloads) -> Vec<String> {
        // Each listing runs a loader, and has what LD_PRELOAD names as well.
        let linked = LazyCell::new(|| {
            let program = Binary::found(program);
            let libraries = program.iter().chain(self.named()).flat_map(Binary::libraries);
            libraries.map(|it| it.path.canonicalize().ok()).collect::<Vec<_>>()
        });
        let is_linked = |library: &Binary| linked.contains(&library.path.canonicalize().ok());
        let gap = |binary: &Binary| match preloads.check(binary).and(binary.refuse_privilege()) {
            Err(failure) => Some(failure.message),
            Ok(()) if binary.interpreter.is_some() || preloads.can_mend_later(binary) => None,
            Ok(()) => (!is_linked(binary)).then(|| {
                let fault = "has no start-up code by which to mend it if it is opened with dlopen";
                format!("{} {fault}; add it to LD_PRELOAD", binary.path.display())
            }),
        };
        self.binaries.iter().filter(|it| it.makes_the_calls(dialect)).filter_map(gap).collect()
    }
}
