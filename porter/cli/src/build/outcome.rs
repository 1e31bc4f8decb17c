//! What a build did, and whether anything went round pgrp.

use super::command_line::{directories, installs_or_cleans};
use crate::journal::Entry;
use crate::wording::listed;
use crate::{file, stand_in, unported};
use pgrp_elf_calls::contents;
use pgrp_vocabulary::Options;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::time::SystemTime;
use std::{env, fs};
use walkdir::{DirEntry, WalkDir};

/// How many entries below each directory are looked at.
const LONGEST_WALK: usize = 20_000;
const MOST_FILES_NAMED: usize = 8;

const CURES: &str = "clean the tree if a plain build has been there, configure a new CMake tree \
                     under pgrp build, or give make CC=pgrp-cc if the Makefile sets CC or PATH";
const TABLE_OF_EDITS: &str = "the table \"What takes an edit\" in pgrp-old(7)";

#[derive(Default)]
pub struct Outcome {
    has_arrivals: bool,
    /// Such as `--old`.
    layers: BTreeSet<String>,
    /// The files, by what was ported in them.
    ported: BTreeMap<String, BTreeSet<String>>,
    warnings: BTreeSet<String>,
    /// With no arrival: what shows that another compiler did the work.
    bypass: Option<String>,
}

/// An executable or an object below a directory of the build.
struct Product {
    path: PathBuf,
    size: u64,
    is_object: bool,
    /// The command wrote it.
    is_new: bool,
}

impl Product {
    fn all_below(directory: &Path, started: SystemTime) -> Vec<Self> {
        let is_hidden = |entry: &DirEntry| entry.depth() > 0 && entry.file_name() == ".git";
        let entries = WalkDir::new(directory).same_file_system(true).into_iter();
        let entries = entries.filter_entry(|entry| !is_hidden(entry)).flatten().take(LONGEST_WALK);
        let product = |entry: DirEntry| {
            let status = entry.metadata().ok().filter(fs::Metadata::is_file)?;
            let is_object = entry.path().extension().is_some_and(|suffix| suffix == "o");
            let is_new = status.modified().is_ok_and(|time| time > started);
            let (path, size) = (entry.into_path(), status.len());
            (is_object || status.mode() & 0o111 != 0).then_some(Self {
                path,
                size,
                is_object,
                is_new,
            })
        };
        entries.filter_map(product).collect()
    }

    fn unported_call(&self, options: Options) -> Option<String> {
        let name = unported::calls(&file::mapped(&self.path)?, options).first()?.name;
        Some(format!("{} has a call of {name} that is not ported", self.path.display()))
    }

    /// Whether it is machine code, and no copy of an older file among `others`.
    fn is_fresh_code(&self, others: &[Self]) -> bool {
        let Some(bytes) = file::mapped(&self.path) else { return false };
        let is_original = |other: &Self| {
            !other.is_new
                && other.size == self.size
                && file::mapped(&other.path).is_some_and(|original| *original == *bytes)
        };
        contents::is_binary(&bytes) && !others.iter().any(is_original)
    }
}

impl Outcome {
    pub fn read(journal: &Path) -> Self {
        let mut outcome = Self::default();
        for entry in fs::read_to_string(journal).unwrap_or_default().lines().filter_map(Entry::read)
        {
            // There may be another build around this one.
            entry.record();
            outcome.add(entry);
        }
        outcome
    }

    fn add(&mut self, entry: Entry) {
        match entry {
            Entry::Arrived => self.has_arrivals = true,
            Entry::Layer(option) => _ = self.layers.insert(format!("--{option}")),
            Entry::Ported { what, file } => _ = self.ported.entry(what).or_default().insert(file),
            Entry::Warning(message) => _ = self.warnings.insert(message),
            Entry::Shown(_) => {}
        }
    }

    /// Looks for the work of a compiler that pgrp did not see.
    pub fn examine_the_tree(&mut self, words: &[OsString], started: SystemTime, options: Options) {
        if !self.warnings.is_empty() {
            return;
        }
        let below = |directory: PathBuf| Product::all_below(&directory, started);
        let products: Vec<Product> = directories(words).into_iter().flat_map(below).collect();
        let new = || products.iter().filter(|product| product.is_new);
        if self.has_arrivals {
            // A build may compile through pgrp, and link with a compiler that it names by path.
            let programs = new().filter(|product| !product.is_object);
            let calls = programs.filter_map(|program| program.unported_call(options));
            return self.warnings.extend(calls.map(|call| format!("{call}; {CURES}")));
        }
        // An install may strip a program as it copies it, and a clean leaves what was shipped.
        let is_build = !installs_or_cleans(words);
        let mut suspects = products.iter().filter(|product| product.is_new || is_build);
        self.bypass = suspects.find_map(|product| product.unported_call(options)).or_else(|| {
            let fresh =
                new().find(|new| (new.is_object || is_build) && new.is_fresh_code(&products));
            Some(format!("{} was built without it", fresh?.path.display()))
        });
    }

    /// Any warnings, and then the result of the whole command.
    pub fn lines(&self, words: &[OsString], status: ExitStatus) -> Vec<String> {
        let is_build = !installs_or_cleans(words);
        let by_path =
            cure_for_a_compilers_path(words).filter(|_| is_build || self.bypass.is_some());
        let mut warnings: Vec<String> = self.warnings.iter().cloned().collect();
        warnings.extend(match (self.has_arrivals, by_path, &self.bypass) {
            (true, by_path, _) => by_path,
            (false, Some(cure), _) => Some(format!("no compile went through pgrp; {cure}")),
            (false, None, Some(sign)) => {
                Some(format!("no compile went through pgrp; {CURES} ({sign})"))
            }
            (false, None, None) => None,
        });
        let summary = match (self.work_done(), status.success()) {
            (Some(work), _) => Some(work),
            (None, false) => None,
            (None, true) if self.has_arrivals && warnings.is_empty() => {
                Some("nothing that was compiled needed porting".into())
            }
            (None, true) if self.has_arrivals => Some("nothing was ported".into()),
            (None, true) => (is_build && warnings.is_empty()).then(|| {
                "pgrp saw no compile; if a plain build made this tree, clean it first".into()
            }),
        };
        let warnings = warnings.into_iter().map(|warning| format!("warning: {warning}"));
        warnings.chain(summary).chain(self.failure(status, is_build)).collect()
    }

    /// What pgrp changed, if anything.
    fn work_done(&self) -> Option<String> {
        let mut by_files: BTreeMap<_, Vec<_>> = BTreeMap::new();
        self.ported.iter().for_each(|(what, files)| by_files.entry(files).or_default().push(what));
        let each = by_files.into_iter().map(|(files, what)| {
            format!("{} in {}", listed(what, usize::MAX), listed(files, MOST_FILES_NAMED))
        });
        match each.collect::<Vec<_>>().join("; ") {
            all if !all.is_empty() => Some(format!("ported {all}")),
            _ if self.layers.is_empty() => None,
            _ => Some(format!("ran the compiler with {}", listed(&self.layers, usize::MAX))),
        }
    }

    fn failure(&self, status: ExitStatus, is_build: bool) -> Option<String> {
        let hint = match (self.has_arrivals, self.layers.contains("--old")) {
            _ if status.code().is_none() => String::new(),
            (true, true) => format!("; for old C that --old does not cover, see {TABLE_OF_EDITS}"),
            (true, false) => format!("; old C may need --old, or a change from {TABLE_OF_EDITS}"),
            (false, _) if !is_build => String::new(),
            (false, _) => format!(
                " before pgrp saw a compile; an old build may need a change from {TABLE_OF_EDITS}"
            ),
        };
        (!status.success()).then(|| format!("the command failed ({status}){hint}"))
    }
}

/// A compiler that is named by its path is not looked for on `PATH`.
fn cure_for_a_compilers_path(words: &[OsString]) -> Option<String> {
    ["CC", "CXX"].into_iter().find_map(|variable| {
        let prefix = format!("{variable}=");
        let assigned = words.iter().rev().find_map(|word| word.to_str()?.strip_prefix(&prefix));
        let value = assigned.map(String::from).or_else(|| env::var(variable).ok())?;
        let path = Path::new(value.split_whitespace().next()?);
        let name = path.file_name()?.to_str()?;
        let cure = format!("use {variable}={name}, or {variable}='pgrp cc --compiler {value}'");
        (path.components().count() > 1 && stand_in::is_compiler(name) && !stand_in::is_ours(path))
            .then(|| format!("{variable}={value} bypasses pgrp, so {cure}"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    use std::os::unix::process::ExitStatusExt;

    fn ending(journal: &str, goal: &str, code: i32) -> Vec<String> {
        let mut outcome = Outcome::default();
        journal.lines().filter_map(Entry::read).for_each(|entry| outcome.add(entry));
        outcome.lines(&["CC=cc", "CXX=c++", goal].map(Into::into), ExitStatus::from_raw(code << 8))
    }

    #[test]
    fn the_last_line_tells_the_whole() {
        let lines = |journal| ending(journal, "all", 0);
        let ported = "arrived\nported\tsetpgrp\tb.c\nported\tsetpgrp\ta.c\nported\tgetpgrp\ta.c";
        assert_eq!(lines(ported), ["ported getpgrp in a.c; setpgrp in a.c and b.c"]);
        assert_eq!(lines("arrived"), ["nothing that was compiled needed porting"]);
        assert_eq!(lines("arrived\nlayer\told"), ["ran the compiler with --old"]);
        assert_eq!(lines("arrived\nwarning\tw\nwarning\tw"), ["warning: w", "nothing was ported"]);
        assert!(lines("")[0].starts_with("pgrp saw no compile"));
        assert_eq!(ending("", "distclean", 0), [""; 0]);
        assert_eq!(ending("", "install", 2), ["the command failed (exit status: 2)"]);
    }

    #[test]
    fn a_failure_has_the_last_word() {
        for journal in ["", "arrived", "arrived\nlayer\told", "arrived\nported\tsetpgrp\ta.c"] {
            let lines = ending(journal, "all", 2);
            let last = lines.last().unwrap();
            assert!(
                last.starts_with("the command failed") && last.ends_with("pgrp-old(7)"),
                "{last}"
            );
            assert!(!lines.concat().contains("nothing"), "{lines:?}");
        }
    }
}
