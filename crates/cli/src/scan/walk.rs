//! Visits the files below each argument, and hands each to its reader.

use super::finding::{File, Finding, Kind, Skipped, Survey, Weight};
use super::project::Project;
use super::{binary, encoding, source};
use crate::c::lexer::among;
use crate::elf::{self, calls};
use std::collections::HashSet;
use std::io::{self, Read};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::thread;
use walkdir::{DirEntry, DirEntryExt, WalkDir};

const LARGEST_SOURCE: u64 = 32 << 20;
const LARGEST_BINARY: u64 = 2048 << 20;
const FILES_PER_THREAD: usize = 64;

/// `Some(true)` for C++, and `None` for no source.
pub fn language(path: &Path) -> Option<bool> {
    let name = path.file_name()?.as_encoded_bytes().to_ascii_lowercase();
    let name = name.strip_suffix(b".in").unwrap_or(&name);
    // VMS puts a version after the name.
    let name = name.split(|&byte| byte == b';').next()?;
    let suffix = &name[memchr::memrchr(b'.', name)? + 1..];
    let is_cxx = among("cc cp cpp cxx c++ hh hpp hxx h++ ii mm", suffix);
    (is_cxx || among("c h i m y l inc", suffix)).then_some(is_cxx)
}

#[derive(Default)]
pub struct Walk {
    survey: Survey,
    /// The device and inode of each file that has been read.
    seen: HashSet<(u64, u64)>,
    text: Vec<u8>,
    /// A name that a header defines as another function, and the directory that it is likely to serve.
    replaced: HashSet<(&'static str, PathBuf)>,
    /// For the directory that was last asked about.
    project: (PathBuf, Project),
}

impl Walk {
    fn skip(&mut self, path: &Path, reason: impl ToString, is_gap: bool) {
        self.survey.skipped.push(Skipped { path: path.into(), reason: reason.to_string(), is_gap });
    }

    pub fn argument(&mut self, root: &Path) {
        if !root.is_dir() {
            return self.file(root, root);
        }
        let is_history = |it: &DirEntry| {
            it.depth() > 0 && among(".git .hg .svn SCCS RCS", it.file_name().as_encoded_bytes())
        };
        let (mut files, mut links) = (Vec::new(), Vec::new());
        for entry in WalkDir::new(root).into_iter().filter_entry(|it| !is_history(it)) {
            match entry {
                Ok(entry) if entry.file_type().is_file() => files.push(entry),
                Ok(entry) if entry.file_type().is_symlink() && entry.depth() > 0 => {
                    links.push(entry.into_path())
                }
                Ok(entry) if entry.file_type().is_dir() || entry.depth() == 0 => {}
                Ok(entry) => self.skip(entry.path(), "it is not a regular file", false),
                Err(error) => {
                    let path = error.path().unwrap_or(root).to_owned();
                    self.skip(
                        &path,
                        error.io_error().map_or(error.to_string(), io::Error::to_string),
                        true,
                    );
                }
            }
        }
        self.files(&files, root);
        // Last, so that a file is reported under its own name.
        let real_root = root.canonicalize().unwrap_or_default();
        for link in links {
            if link.is_file() {
                self.file(&link, root);
            } else if link.is_dir()
                && link.canonicalize().is_ok_and(|it| !it.starts_with(&real_root))
            {
                self.skip(&link, "it links to a directory elsewhere; name it to scan it", false);
            }
        }
    }

    /// Shares them among threads by inode, so that all the names of a file go to the same one.
    fn files(&mut self, files: &[DirEntry], root: &Path) {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let count = (files.len() / FILES_PER_THREAD).clamp(1, cores.min(8)) as u64;
        if count == 1 {
            return files.iter().for_each(|it| self.file(it.path(), root));
        }
        let seen = &self.seen;
        let share = |index: u64| {
            let mut walk = Self { seen: seen.clone(), ..Self::default() };
            // Inode numbers may all be multiples of something.
            let is_ours =
                |it: &&DirEntry| (it.ino().wrapping_mul(0x9e37_79b9) >> 16) % count == index;
            files.iter().filter(is_ours).for_each(|it| walk.file(it.path(), root));
            walk
        };
        let walks: Vec<Self> = thread::scope(|scope| {
            let start = |index| thread::Builder::new().spawn_scoped(scope, move || share(index));
            let threads: Vec<_> = (1..count).map(|index| (index, start(index))).collect();
            let others = threads.into_iter().map(|(index, thread)| match thread {
                Ok(thread) => thread.join().expect("a reader does not panic"),
                Err(_) => share(index),
            });
            [share(0)].into_iter().chain(others).collect()
        });
        for walk in walks {
            self.survey.files.extend(walk.survey.files);
            self.survey.skipped.extend(walk.survey.skipped);
            self.survey.count += walk.survey.count;
            self.survey.has_binaries |= walk.survey.has_binaries;
            self.seen.extend(walk.seen);
            self.replaced.extend(walk.replaced);
        }
    }

    fn file(&mut self, path: &Path, root: &Path) {
        if let Err(error) = self.read(path, root) {
            self.skip(path, error, true);
        }
    }

    fn read(&mut self, path: &Path, root: &Path) -> io::Result<()> {
        let (mut file, status) = elf::open_with_status(path)?;
        let by_name = language(path);
        let language = by_name.or((path == root).then_some(false));
        let wanted =
            if language.is_some() && status.len() <= LARGEST_SOURCE { status.len() } else { 8 };
        self.text.resize(wanted.min(status.len()) as usize, 0);
        file.read_exact(&mut self.text)?;
        let is_binary = binary::is_binary(&self.text);
        if !(is_binary || language.is_some()) || !self.seen.insert((status.dev(), status.ino())) {
            return Ok(());
        }
        let limit = if is_binary { LARGEST_BINARY } else { LARGEST_SOURCE };
        if status.len() > limit {
            return Err(io::Error::other(format!(
                "it is larger than the limit of {} MiB",
                limit >> 20
            )));
        }

        let (kind, findings, fault) = if is_binary {
            binary::read(&elf::map(&file)?)
        } else {
            encoding::narrow(&mut self.text);
            let is_other =
                by_name.is_none() && (self.text.starts_with(b"#!") || self.text.contains(&0));
            if is_other {
                return Err(io::Error::other(
                    "it is neither C source nor ELF; scan the programs that it runs, or its source",
                ));
            }
            (Kind::Source, self.source(path, root, language == Some(true)), None)
        };
        self.survey.has_binaries |= is_binary;
        self.survey.count += usize::from(fault.is_none());
        if !findings.is_empty() {
            self.survey.files.push(File { path: path.into(), root: root.into(), kind, findings });
        }
        fault.map_or(Ok(()), |reason| Err(io::Error::other(reason)))
    }

    fn source(&mut self, path: &Path, root: &Path, is_cxx: bool) -> Vec<Finding> {
        if !source::is_of_interest(&self.text) {
            return Vec::new();
        }
        encoding::end_lines(&mut self.text);
        let directory = path.parent().unwrap_or(root);
        if self.project.0 != directory || path == root {
            self.project = (directory.into(), Project::around(directory, root));
        }
        let (findings, replaced) = source::read(&self.text, is_cxx, &self.project.1);
        if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("h")) {
            let project = &self.project.1;
            let top = project
                .build
                .as_ref()
                .filter(|_| project.configures_itself)
                .map_or(directory, |it| &it.0);
            self.replaced.extend(replaced.into_iter().map(|name| (name, top.to_owned())));
        }
        findings
    }

    pub fn finish(mut self) -> Survey {
        for file in self.survey.files.iter_mut().filter(|it| it.kind == Kind::Source) {
            let is_replaced = |name| {
                file.path.ancestors().any(|it| self.replaced.contains(&(name, it.to_owned())))
            };
            let names: Vec<&str> = calls::names().filter(|&name| is_replaced(name)).collect();
            for finding in file.findings.iter_mut().filter(|it| names.contains(&&*it.name)) {
                (finding.weight, finding.cure) = (Weight::Nothing, None);
                finding.reason = "A header of the program defines this name as another function.";
            }
        }
        self.survey.files.sort_by(|a, b| a.path.cmp(&b.path));
        self.survey.skipped.sort_by(|a, b| a.path.cmp(&b.path));
        self.survey
    }
}
