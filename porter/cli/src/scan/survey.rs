//! All that a scan has read.

use super::file::{File, OwnMacro};
use super::finding::{Age, Finding, Weight};
use super::tree::Tree;
use super::weighing::Weighing;
use pgrp_c_source::raw::{Mention, Truth};
use pgrp_vocabulary::Layer;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

pub struct Skipped {
    pub path: PathBuf,
    pub reason: String,
    pub unread: Unread,
}

/// What it means for the verdict that a file was not read.
#[derive(PartialEq)]
pub enum Unread {
    /// It holds no code.
    Harmless,
    /// It is compressed or an archive, below this argument. In a modern tree that is test data.
    Packed(PathBuf),
    /// It may hold calls, so the scan cannot be called clean.
    Gap,
}

#[derive(Default)]
pub struct Survey {
    /// Only those with findings.
    pub files: Vec<File>,
    pub skipped: Vec<Skipped>,
    pub macros: Vec<OwnMacro>,
    /// How many sources and binaries were read.
    pub count: usize,
    pub has_binaries: bool,
    /// The arguments below which some source knows of C99, and of Linux.
    pub roots_with_c99: HashSet<PathBuf>,
    pub roots_with_linux: HashSet<PathBuf>,
    /// Those below which some source has K&R definitions. It is not kept up once one knows of C99.
    pub roots_with_old_c: HashSet<PathBuf>,
    /// The files that cannot compile on Linux, and that the build may or may not have.
    pub unsettled: Vec<PathBuf>,
}

impl Survey {
    pub fn absorb(&mut self, other: Self) {
        self.files.extend(other.files);
        self.skipped.extend(other.skipped);
        self.macros.extend(other.macros);
        self.count += other.count;
        self.has_binaries |= other.has_binaries;
        self.roots_with_c99.extend(other.roots_with_c99);
        self.roots_with_linux.extend(other.roots_with_linux);
        self.roots_with_old_c.extend(other.roots_with_old_c);
    }

    /// Judges the files of each argument as a whole.
    pub fn weigh(&mut self, trees: &[Tree]) {
        let mut files: HashMap<PathBuf, Vec<File>> = HashMap::new();
        let mut macros: HashMap<PathBuf, Vec<OwnMacro>> = HashMap::new();
        self.files.drain(..).for_each(|it| files.entry(it.root.clone()).or_default().push(it));
        self.macros.drain(..).for_each(|it| macros.entry(it.root.clone()).or_default().push(it));
        for tree in trees {
            let Some(mut files) = files.remove(&tree.root) else { continue };
            let macros = macros.remove(&tree.root).unwrap_or_default();
            let weighing = Weighing::of(tree);
            let is_modern = self.age_of(&tree.root, &files) == Age::Modern;
            weighing.apply_own_macros(&mut files, &macros, is_modern);
            let age = self.age_of(&tree.root, &files);
            files.iter_mut().for_each(|file| file.age = age);
            self.unsettled.extend(weighing.doubt_files_for_other_systems(&mut files));
            self.files.extend(files);
        }
    }

    /// The one rule that tells old source from modern.
    fn age_of(&self, root: &Path, files: &[File]) -> Age {
        let needs_what_is_gone =
            |it: &Mention| it.truth == Truth::Always && it.interface.origin().is_gone();
        match () {
            () if self.roots_with_c99.contains(root) => Age::Modern,
            () if files.iter().any(File::has_old_definition) => Age::Old,
            () if self.roots_with_linux.contains(root) => Age::Modern,
            () if files.iter().flat_map(File::mentions).any(needs_what_is_gone) => Age::Old,
            () => Age::Unknown,
        }
    }

    pub fn findings(&self) -> impl Iterator<Item = (&File, Finding<'_>)> {
        self.files.iter().flat_map(|file| file.findings().map(move |finding| (file, finding)))
    }

    pub fn undecided(&self) -> usize {
        self.findings().filter(|(_, finding)| finding.weight == Weight::Undecided).count()
    }

    /// The layer that a build needs if it has every undecided place.
    pub fn layer_for_undecided(&self) -> Layer {
        let undecided = self.findings().filter(|(_, it)| it.weight == Weight::Undecided);
        undecided.map(|(_, finding)| finding.missing_layer).max().unwrap_or_default()
    }

    /// Whether some tree has K&R definitions, and no sign that today's compilers have seen it.
    pub fn has_old_c(&self) -> bool {
        !self.roots_with_old_c.is_subset(&self.roots_with_c99)
    }

    pub fn gaps(&self) -> usize {
        let with_code = self.skipped.iter().filter(|skipped| skipped.unread != Unread::Harmless);
        with_code.count() - self.packed_in_modern_trees()
    }

    pub fn packed_in_modern_trees(&self) -> usize {
        let is_one = |skipped: &&Skipped| matches!(&skipped.unread, Unread::Packed(root) if self.roots_with_c99.contains(root) || self.roots_with_linux.contains(root));
        self.skipped.iter().filter(is_one).count()
    }
}
