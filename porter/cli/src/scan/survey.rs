//! All that a scan has read.

use super::finding::{Age, Finding, Weight};
use super::project;
use pgrp_c_source::raw::{Definition, Interface, Mention, Reading, Truth};
use pgrp_elf_calls::contents::{Contents, Kind};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

pub enum Content {
    Source(Reading),
    Binary(Contents),
}

pub struct File {
    /// As reached from the argument.
    pub path: PathBuf,
    /// That argument.
    pub root: PathBuf,
    pub content: Content,
    /// That of all the source below the argument.
    pub age: Age,
}

impl File {
    /// `None` for a source.
    pub fn kind(&self) -> Option<Kind> {
        match &self.content {
            Content::Source(_) => None,
            Content::Binary(contents) => Some(contents.kind),
        }
    }

    pub fn findings(&self) -> Box<dyn Iterator<Item = Finding<'_>> + '_> {
        match &self.content {
            Content::Source(reading) => Box::new(
                reading.mentions.iter().map(|mention| Finding::in_source(mention, self.age)),
            ),
            Content::Binary(contents) => Box::new(contents.units.iter().flat_map(|unit| {
                unit.sites.iter().map(move |site| Finding::in_binary(site, unit))
            })),
        }
    }

    pub fn weight(&self) -> Weight {
        self.findings().map(|finding| finding.weight).max().unwrap_or(Weight::Nothing)
    }

    /// Whether the scan is to give a command for it. A modern project's build can be trusted to
    /// choose what Linux has.
    pub fn needs_a_command(&self) -> bool {
        self.weight() >= if self.age == Age::Modern { Weight::Needed } else { Weight::Undecided }
    }

    /// It has old job control, and either K&R's definitions or no way to do without what is gone.
    fn looks_old(&self) -> bool {
        let Content::Source(reading) = &self.content else { return false };
        let mut mentions = reading.mentions.iter();
        reading.has_old_definition
            || mentions.any(|each| each.truth == Truth::Always && each.interface.origin().is_gone())
    }
}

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

/// A macro that a file defines under the name of an old interface.
pub struct OwnMacro {
    pub file: PathBuf,
    pub root: PathBuf,
    pub definition: Definition,
}

impl OwnMacro {
    /// Whether it is in force in the source at `path`. Old programs came with a header for each
    /// system, so there the source must itself include it.
    fn reaches(&self, path: &Path, includes: &[String], is_old: bool) -> bool {
        let is_header = self.file.extension().is_none_or(|suffix| {
            !["c", "cc", "cpp", "cxx"].iter().any(|each| suffix.eq_ignore_ascii_case(each))
        });
        let is_included = || includes.iter().any(|name| self.file.ends_with(name));
        self.file == path || is_header && !is_old || is_included()
    }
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
    /// The arguments below which some source knows of today's systems.
    pub modern_roots: HashSet<PathBuf>,
}

impl Survey {
    pub fn absorb(&mut self, other: Self) {
        self.files.extend(other.files);
        self.skipped.extend(other.skipped);
        self.macros.extend(other.macros);
        self.count += other.count;
        self.has_binaries |= other.has_binaries;
        self.modern_roots.extend(other.modern_roots);
    }

    /// Drops each finding whose name the tree surely defines as a macro. In a modern tree, one that
    /// it may define leaves the finding undecided.
    pub fn apply_own_macros(&mut self) {
        for File { path, root, content, .. } in &mut self.files {
            let Content::Source(reading) = content else { continue };
            let is_modern = self.modern_roots.contains(root);
            let is_old = reading.has_old_definition && !is_modern;
            let mut defined: HashMap<Interface, Truth> = HashMap::new();
            for own in self.macros.iter().filter(|own| own.root == *root) {
                if own.reaches(path, &reading.includes, is_old) {
                    let truth = defined.entry(own.definition.interface).or_insert(Truth::Never);
                    *truth = own.definition.truth.max(*truth);
                }
            }
            reading.mentions.retain_mut(|mention: &mut Mention| {
                match defined.get(&mention.interface) {
                    _ if mention.is_own || mention.is_in_own_macro => {}
                    Some(Truth::Always) => return false,
                    Some(Truth::Undecided) if is_modern => {
                        mention.truth = mention.truth.min(Truth::Undecided)
                    }
                    _ => {}
                }
                true
            });
        }
    }

    /// The one rule that tells old source from modern, applied to each argument as a whole.
    pub fn settle_ages(&mut self) {
        let old = self
            .files
            .iter()
            .filter(|file| file.looks_old() && !self.modern_roots.contains(&file.root));
        let old_roots: HashSet<PathBuf> = old.map(|file| file.root.clone()).collect();
        for file in &mut self.files {
            if old_roots.contains(&file.root) {
                file.age = Age::Old;
            } else if self.modern_roots.contains(&file.root) {
                file.age = Age::Modern;
            }
        }
    }

    /// In a modern tree, a file that cannot compile on Linux is undecided unless the build names it.
    pub fn doubt_files_for_other_systems(&mut self) {
        for file in self.files.iter_mut().filter(|file| file.age == Age::Modern) {
            let Content::Source(reading) = &mut file.content else { continue };
            let is_fatal =
                |each: &Mention| each.truth == Truth::Always && each.interface.is_in_no_libc();
            if reading.mentions.iter().any(is_fatal)
                && !project::surely_compiles(&file.path, &file.root)
            {
                reading
                    .mentions
                    .iter_mut()
                    .for_each(|each| each.truth = each.truth.min(Truth::Undecided));
            }
        }
    }

    pub fn findings(&self) -> impl Iterator<Item = (&File, Finding<'_>)> {
        self.files.iter().flat_map(|file| file.findings().map(move |finding| (file, finding)))
    }

    pub fn gaps(&self) -> usize {
        let with_code = self.skipped.iter().filter(|skipped| skipped.unread != Unread::Harmless);
        with_code.count() - self.packed_in_modern_trees()
    }

    pub fn packed_in_modern_trees(&self) -> usize {
        let is_one = |skipped: &&Skipped| matches!(&skipped.unread, Unread::Packed(root) if self.modern_roots.contains(root));
        self.skipped.iter().filter(is_one).count()
    }
}
