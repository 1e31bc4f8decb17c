//! Visits the files below each argument, and hands each to its reader.

use super::file::{Content, File, OwnMacro};
use super::finding::Age;
use super::listing::is_build_file;
use super::survey::{Skipped, Survey, Unread};
use super::tree::Tree;
use crate::file;
use pgrp_c_source::raw::{self, encoding, packed};
use pgrp_elf_calls::contents;
use std::collections::HashSet;
use std::io::{self, Read};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::thread;
use walkdir::{DirEntry, DirEntryExt, WalkDir};

const LARGEST_SOURCE: u64 = 32 << 20;
const LARGEST_BINARY: u64 = 2048 << 20;
const FILES_PER_THREAD: usize = 64;
const HISTORIES: [&str; 5] = [".git", ".hg", ".svn", "SCCS", "RCS"];

#[rustfmt::skip]
const SUFFIXES: [&str; 18] = [
    "c", "h", "i", "m", "y", "l", "inc", "cc", "cp", "cpp", "cxx", "c++", "hh", "hpp", "hxx", "h++", "ii", "mm",
];

fn is_named_as_source(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    // VMS puts a version after the name.
    let name = name.trim_end_matches(".in").split(';').next().unwrap_or_default();
    name.rsplit_once('.').is_some_and(|(_, suffix)| SUFFIXES.contains(&suffix))
}

/// `may_be_a_script` unless its name or its first bytes show it to be something else.
fn packing(start: &[u8], may_be_a_script: bool) -> Option<&'static str> {
    packed::by_magic(start).or_else(|| may_be_a_script.then(|| packed::by_text(start))?)
}

fn refuse_above(limit: u64, size: u64) -> io::Result<()> {
    match size > limit {
        true => {
            Err(io::Error::other(format!("it is larger than the limit of {} MiB", limit >> 20)))
        }
        false => Ok(()),
    }
}

#[derive(Default)]
pub struct Walk {
    survey: Survey,
    /// The device and inode of each file that has been read.
    seen: HashSet<(u64, u64)>,
    text: Vec<u8>,
    /// One for each argument.
    trees: Vec<Tree>,
}

impl Walk {
    fn skip(&mut self, path: &Path, reason: impl ToString, unread: Unread) {
        self.survey.skipped.push(Skipped { path: path.into(), reason: reason.to_string(), unread });
    }

    pub fn argument(&mut self, root: &Path) {
        if !root.is_dir() {
            self.trees.push(Tree { root: root.into(), ..Tree::default() });
            return self.file(root, root);
        }
        let is_history = |entry: &DirEntry| {
            entry.depth() > 0 && HISTORIES.iter().any(|&name| entry.file_name() == name)
        };
        let (mut files, mut links) = (Vec::new(), Vec::new());
        for entry in WalkDir::new(root).into_iter().filter_entry(|entry| !is_history(entry)) {
            match entry {
                Ok(entry) if entry.file_type().is_file() => files.push(entry),
                Ok(entry) if entry.file_type().is_symlink() && entry.depth() > 0 => {
                    links.push(entry.into_path())
                }
                Ok(entry) if entry.file_type().is_dir() || entry.depth() == 0 => {}
                Ok(entry) => self.skip(entry.path(), "it is not a regular file", Unread::Harmless),
                Err(error) => {
                    let path = error.path().unwrap_or(root).to_owned();
                    self.skip(
                        &path,
                        error.io_error().map_or(error.to_string(), io::Error::to_string),
                        Unread::Gap,
                    );
                }
            }
        }
        self.files(&files, root);
        let named = |test: fn(&Path) -> bool| {
            let all = files.iter().map(DirEntry::path).chain(links.iter().map(|it| it.as_path()));
            all.filter(|path| test(path)).map(Into::into).collect()
        };
        let (sources, build_files) = (named(is_named_as_source), named(is_build_file));
        self.trees.push(Tree { root: root.into(), sources, build_files });
        // Last, so that a file is reported under its own name.
        let real_root = root.canonicalize().unwrap_or_default();
        for link in links {
            if link.is_file() {
                self.file(&link, root);
            } else if link.is_dir()
                && link.canonicalize().is_ok_and(|real| !real.starts_with(&real_root))
            {
                self.skip(
                    &link,
                    "it links to a directory elsewhere; name it to scan it",
                    Unread::Harmless,
                );
            }
        }
    }

    /// Shares them among threads by inode, so that all the names of a file go to the same one.
    fn files(&mut self, files: &[DirEntry], root: &Path) {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let count = (files.len() / FILES_PER_THREAD).clamp(1, cores.min(8)) as u64;
        if count == 1 {
            return files.iter().for_each(|entry| self.file(entry.path(), root));
        }
        let seen = &self.seen;
        let share = |index: u64| {
            let mut walk = Self { seen: seen.clone(), ..Self::default() };
            // Inode numbers may all be multiples of something.
            let is_ours =
                |entry: &&DirEntry| (entry.ino().wrapping_mul(0x9e37_79b9) >> 16) % count == index;
            files.iter().filter(is_ours).for_each(|entry| walk.file(entry.path(), root));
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
            self.survey.absorb(walk.survey);
            self.seen.extend(walk.seen);
        }
    }

    fn file(&mut self, path: &Path, root: &Path) {
        if let Err(error) = self.read(path, root) {
            self.skip(path, error, Unread::Gap);
        }
    }

    fn read(&mut self, path: &Path, root: &Path) -> io::Result<()> {
        let (mut file, status) = file::open_with_status(path)?;
        let is_named = is_named_as_source(path);
        let is_source = is_named || path == root;
        let is_read_whole = is_source && status.len() <= LARGEST_SOURCE;
        let length =
            if is_read_whole { status.len() } else { status.len().min(packed::START as u64) };
        self.text.resize(length as usize, 0);
        file.read_exact(&mut self.text)?;

        let is_binary = contents::is_binary(&self.text);
        if let Some(what) = packing(&self.text, !is_named && !is_binary) {
            let reason = format!("it is {what}, and may hold source; unpack it");
            self.skip(path, reason, Unread::Packed(root.into()));
            return Ok(());
        }
        if !(is_binary || is_source) || !self.seen.insert((status.dev(), status.ino())) {
            return Ok(());
        }
        refuse_above(if is_binary { LARGEST_BINARY } else { LARGEST_SOURCE }, status.len())?;
        if is_binary {
            return self.binary(path, root, &file::map(&file)?);
        }
        encoding::narrow(&mut self.text);
        if !is_named && (self.text.starts_with(b"#!") || self.text.contains(&0)) {
            return Err(io::Error::other(
                "it is neither C source nor ELF; scan the programs that it runs, or its source",
            ));
        }
        self.source(path, root);
        Ok(())
    }

    fn keep(&mut self, path: &Path, root: &Path, content: Content) {
        let file = File { path: path.into(), root: root.into(), content, age: Age::Unknown };
        if file.findings().next().is_some() {
            self.survey.files.push(file);
        }
    }

    fn binary(&mut self, path: &Path, root: &Path, bytes: &[u8]) -> io::Result<()> {
        let contents = contents::read(bytes);
        let fault = contents.fault;
        self.survey.has_binaries = true;
        self.survey.count += usize::from(fault.is_none());
        self.keep(path, root, Content::Binary(contents));
        fault.map_or(Ok(()), |reason| Err(io::Error::other(reason)))
    }

    fn source(&mut self, path: &Path, root: &Path) {
        self.survey.count += 1;
        if !self.survey.roots_with_c99.contains(root) {
            self.survey.roots_with_c99.extend(raw::knows_c99(&self.text).then(|| root.into()));
            self.survey.roots_with_linux.extend(raw::knows_linux(&self.text).then(|| root.into()));
        }
        let may_have_job_control = raw::may_have_job_control(&self.text);
        let is_age_known = self.survey.roots_with_c99.contains(root)
            || self.survey.roots_with_old_c.contains(root);
        if is_age_known && !may_have_job_control {
            return;
        }
        encoding::end_lines(&mut self.text);
        let reading = raw::read(&self.text);
        self.survey.roots_with_old_c.extend(reading.has_old_definition.then(|| root.into()));
        if may_have_job_control {
            let own = |&definition| OwnMacro { file: path.into(), root: root.into(), definition };
            self.survey.macros.extend(reading.macros.iter().map(own));
            self.keep(path, root, Content::Source(reading));
        }
    }

    pub fn finish(mut self) -> Survey {
        self.survey.weigh(&self.trees);
        self.survey.unsettled.sort();
        self.survey.files.sort_by(|a, b| a.path.cmp(&b.path));
        self.survey.skipped.sort_by(|a, b| a.path.cmp(&b.path));
        self.survey
    }
}
