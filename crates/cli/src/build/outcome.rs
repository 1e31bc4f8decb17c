//! What a build did, and whether anything went round pgrp.

use crate::journal::Entry;
use crate::wording::listed;
use crate::{file, stand_in, unported};
use pgrp_vocabulary::Options;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::SystemTime;
use std::{env, fs};
use walkdir::{DirEntry, WalkDir};

/// How many entries below the working directory are looked at.
const LONGEST_WALK: usize = 20_000;
const MOST_FILES_NAMED: usize = 8;

const CURES: &str = "clean the tree if a plain build has been there, configure a new CMake tree \
                     under pgrp build, or give make CC=pgrp-cc if the Makefile sets CC or PATH";

#[derive(Default)]
pub struct Outcome {
    has_arrivals: bool,
    /// The files, by what was ported in them.
    ported: BTreeMap<String, BTreeSet<String>>,
    warnings: BTreeSet<String>,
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
            Entry::Ported { what, file } => _ = self.ported.entry(what).or_default().insert(file),
            Entry::Warning(message) => _ = self.warnings.insert(message),
        }
    }

    /// A build may send some compiles through pgrp, and link with a compiler that it names by path.
    pub fn examine_new_programs(&mut self, started: SystemTime, options: Options) {
        if !self.has_arrivals || !self.warnings.is_empty() {
            return;
        }
        let is_hidden = |entry: &DirEntry| entry.depth() > 0 && entry.file_name() == ".git";
        let entries = WalkDir::new(".").same_file_system(true).into_iter();
        let entries = entries.filter_entry(|entry| !is_hidden(entry)).flatten().take(LONGEST_WALK);
        let is_new_program = |status: fs::Metadata| {
            status.mode() & 0o111 != 0 && status.modified().is_ok_and(|time| time > started)
        };
        let programs = entries.filter(|entry| {
            entry.file_type().is_file() && entry.metadata().is_ok_and(is_new_program)
        });
        for program in programs {
            let calls = file::mapped(program.path()).map(|bytes| unported::calls(&bytes, options));
            if let Some(call) = calls.unwrap_or_default().first() {
                let path = program.path().display();
                self.warnings.insert(format!(
                    "{path} has a call of {} that is not ported; {CURES}",
                    call.name
                ));
            }
        }
    }

    /// Any warnings, and then one line for the whole build.
    pub fn lines(&self, words: &[OsString]) -> Vec<String> {
        let bypass = cure_for_a_compilers_path(words);
        let mut lines: Vec<String> =
            self.warnings.iter().map(|line| format!("warning: {line}")).collect();
        if !self.has_arrivals {
            let cure = bypass.unwrap_or(CURES.into());
            return vec![format!("warning: no compile went through pgrp; {cure}")];
        }
        lines.extend(bypass.map(|cure| format!("warning: {cure}")));
        let mut by_files: BTreeMap<_, Vec<_>> = BTreeMap::new();
        self.ported.iter().for_each(|(what, files)| by_files.entry(files).or_default().push(what));
        let each = by_files.into_iter().map(|(files, what)| {
            format!("{} in {}", listed(what, usize::MAX), listed(files, MOST_FILES_NAMED))
        });
        lines.push(match each.collect::<Vec<_>>().join("; ") {
            all if !all.is_empty() => format!("ported {all}"),
            _ if lines.is_empty() => "nothing that was compiled needed porting".into(),
            _ => "nothing was ported".into(),
        });
        lines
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
            .then(|| format!("{variable}={value} does not lead through pgrp, so {cure}"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(journal: &str) -> Vec<String> {
        let mut outcome = Outcome::default();
        journal.lines().filter_map(Entry::read).for_each(|entry| outcome.add(entry));
        outcome.lines(&["CC=cc".into(), "CXX=c++".into()])
    }

    #[test]
    fn the_last_line_tells_the_whole() {
        let ported = "arrived\nported\tsetpgrp\tb.c\nported\tsetpgrp\ta.c\nported\tgetpgrp\ta.c";
        assert_eq!(lines(ported), ["ported getpgrp in a.c; setpgrp in a.c and b.c"]);
        assert_eq!(lines("arrived"), ["nothing that was compiled needed porting"]);
        assert_eq!(lines("arrived\nwarning\tw\nwarning\tw"), ["warning: w", "nothing was ported"]);
        assert!(lines("")[0].starts_with("warning: no compile went through pgrp"));
    }
}
