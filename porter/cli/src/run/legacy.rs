//! The legacy code of one run.

use super::binary::Binary;
use crate::failure::Result;
use crate::file;
use pgrp::table::Dialect;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{self, Path, PathBuf};
use walkdir::WalkDir;

/// How many entries of a legacy directory are looked at.
const LONGEST_WALK: usize = 20_000;

pub struct Legacy {
    /// What `--legacy` names. If nothing, the program is the only binary.
    pub list: Vec<PathBuf>,
    pub binaries: Vec<Binary>,
    /// How many of them were named, rather than found in a directory. These come first.
    named: usize,
    /// With no list, a harmless dialect is for every process that the program starts, too.
    pub is_whole_tree: bool,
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

impl Legacy {
    pub fn read(program: &Path, list: Vec<PathBuf>, given: Option<&Dialect>) -> Result<Self> {
        let is_whole_tree = list.is_empty() && given.is_some_and(|dialect| dialect.is_harmless);
        let is_script = || file::start_of(program).starts_with(b"#!");
        let mut binaries = Vec::new();
        if let Some(program) = Binary::found(program) {
            program.refuse_a_missing_loader()?;
            // Any program may start the legacy ones, unless its loader is going to drop LD_PRELOAD.
            program.refuse_privilege()?;
            binaries.extend(list.is_empty().then_some(program));
        } else if list.is_empty() && !(is_whole_tree && is_script()) {
            binaries.push(Binary::named(
                program,
                "name the old programs that it starts with --legacy",
            )?);
        }
        let (directories, files): (Vec<_>, Vec<_>) = list.iter().partition(|path| path.is_dir());
        for path in files {
            binaries.push(Binary::named(path, "--legacy takes the binary that makes the calls")?);
        }
        binaries.iter().try_for_each(Binary::refuse_privilege)?;

        let named = binaries.len();
        let mut entries = directories.into_iter().flat_map(WalkDir::new).flatten();
        let files = entries.by_ref().take(LONGEST_WALK).filter(|each| each.file_type().is_file());
        binaries.extend(
            files
                .filter_map(|each| Binary::found(each.path()))
                .filter(|each| !each.calls.is_empty()),
        );
        let is_partial = entries.next().is_some();
        Ok(Self { list, binaries, named, is_whole_tree, is_partial })
    }

    pub fn named(&self) -> &[Binary] {
        &self.binaries[..self.named]
    }
}
