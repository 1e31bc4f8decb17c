//! The files below one argument, and which of its sources include which.

use crate::file;
use pgrp_c_source::raw::{self, Include, Truth};
use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

#[rustfmt::skip]
const OTHER_SYSTEMS: [&str; 17] = [
    "amiga", "atari", "beos", "djgpp", "dos", "mingw", "msdos", "msvc", "os2", "riscos", "vms", "w32",
    "win", "win32", "win64", "windows", "winnt",
];
/// Beyond so many files of one name, an `#include` says nothing of which is meant.
const MOST_NAMESAKES: usize = 16;

#[derive(Default)]
pub struct Tree {
    pub root: PathBuf,
    pub sources: Vec<PathBuf>,
    pub build_files: Vec<PathBuf>,
}

impl Tree {
    /// Whether a file is in a directory that is named for another system.
    pub fn is_for_another_system(&self, path: &Path) -> bool {
        let below = path.parent().and_then(|directory| directory.strip_prefix(&self.root).ok());
        let mut directories = below.into_iter().flatten();
        directories.any(|name| OTHER_SYSTEMS.iter().any(|system| name.eq_ignore_ascii_case(system)))
    }
}

pub fn is_header(path: &Path) -> bool {
    let is_compiled = |suffix: &std::ffi::OsStr| {
        ["c", "cc", "cp", "cpp", "cxx", "c++", "m", "mm", "y", "l"]
            .iter()
            .any(|each| suffix.eq_ignore_ascii_case(each))
    };
    !path.extension().is_some_and(is_compiled)
}

/// Spells a path without `.`, and without `..` where it can.
pub fn normal(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if result.file_name().is_some() => _ = result.pop(),
            _ => result.push(part),
        }
    }
    result
}

/// How surely something holds for each file. It never does for one that is missing.
pub type Truths<'t> = HashMap<&'t Path, Truth>;

type Edges<'t> = HashMap<&'t Path, Vec<(&'t Path, Truth)>>;

#[derive(Default)]
pub struct Inclusions<'t> {
    included: Edges<'t>,
    includers: Edges<'t>,
    /// The sources that include a file which the build writes, and which may include any header.
    pub with_generated_parts: Vec<&'t Path>,
}

impl<'t> Inclusions<'t> {
    /// Reads each source once more.
    pub fn read(tree: &'t Tree) -> Self {
        let (index, mut all) = (Index::of(tree), Self::default());
        for source in &tree.sources {
            for include in raw::includes(&file::start_of(source)) {
                let headers = index.resolve(source, &include);
                // A missing `.h` is the system's, or has only what `configure` found.
                if headers.is_empty() && include.is_quoted && !include.name.ends_with(".h") {
                    all.with_generated_parts.push(source);
                }
                for (header, truth) in headers {
                    all.included.entry(source).or_default().push((header, truth));
                    all.includers.entry(header).or_default().push((source, truth));
                }
            }
        }
        all
    }

    /// Passes what holds for some files on to all that they include.
    pub fn down_from(&self, start: impl IntoIterator<Item = (&'t Path, Truth)>) -> Truths<'t> {
        spread(&self.included, start)
    }

    /// Passes it on to all that include them.
    pub fn up_from(&self, start: impl IntoIterator<Item = (&'t Path, Truth)>) -> Truths<'t> {
        spread(&self.includers, start)
    }
}

/// A file's truth rises at most twice, so each edge is followed at most twice.
fn spread<'t>(edges: &Edges<'t>, start: impl IntoIterator<Item = (&'t Path, Truth)>) -> Truths<'t> {
    let (mut truths, mut pending) = (Truths::new(), Vec::from_iter(start));
    while let Some((path, truth)) = pending.pop() {
        if truth > truths.get(path).copied().unwrap_or(Truth::Never) {
            truths.insert(path, truth);
            let next = edges.get(path).into_iter().flatten();
            pending.extend(next.map(|&(other, edge)| (other, edge.min(truth))));
        }
    }
    truths
}

/// The sources, by the names that an `#include` may give them.
struct Index<'t> {
    by_path: HashMap<PathBuf, &'t Path>,
    /// By each ending of the path, for those that a build for Linux may reach with `-I`.
    by_ending: HashMap<PathBuf, Vec<&'t Path>>,
}

impl<'t> Index<'t> {
    fn of(tree: &'t Tree) -> Self {
        let mut index = Self { by_path: HashMap::new(), by_ending: HashMap::new() };
        for source in &tree.sources {
            let mut path = normal(source);
            if path.extension().is_some_and(|suffix| suffix == "in") {
                path.set_extension("");
            }
            for ending in endings(&path).filter(|_| !tree.is_for_another_system(source)) {
                index.by_ending.entry(ending.into()).or_default().push(source);
            }
            index.by_path.insert(path, source);
        }
        index
    }

    fn resolve(&self, source: &Path, include: &Include) -> Vec<(&'t Path, Truth)> {
        let beside = normal(&source.with_file_name(&include.name));
        if let Some(&header) = self.by_path.get(&beside).filter(|_| include.is_quoted) {
            return vec![(header, include.truth)];
        }
        match self.by_ending.get(&normal(include.name.as_ref())).map_or(&[][..], Vec::as_slice) {
            &[only] => vec![(only, include.truth)],
            many if many.len() > MOST_NAMESAKES => Vec::new(),
            some => some.iter().map(|&it| (it, include.truth.min(Truth::Undecided))).collect(),
        }
    }
}

/// `a/b/c`, `b/c` and `c`.
pub fn endings(path: &Path) -> impl Iterator<Item = &Path> {
    std::iter::successors(Some(path), |&path| {
        let mut parts = path.components();
        parts.next();
        Some(parts.as_path()).filter(|rest| !rest.as_os_str().is_empty())
    })
}
