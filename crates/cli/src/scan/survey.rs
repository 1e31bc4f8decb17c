//! All that a scan has read.

use super::finding::{Finding, Weight};
use pgrp_c_source::raw::{Reading, Truth};
use pgrp_elf_calls::contents::{Contents, Kind};
use std::collections::HashSet;
use std::path::PathBuf;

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
    pub is_in_old_source: bool,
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
                reading
                    .mentions
                    .iter()
                    .map(|mention| Finding::in_source(mention, self.is_in_old_source)),
            ),
            Content::Binary(contents) => Box::new(contents.units.iter().flat_map(|unit| {
                unit.sites.iter().map(move |site| Finding::in_binary(site, unit))
            })),
        }
    }

    pub fn weight(&self) -> Weight {
        self.findings().map(|finding| finding.weight).max().unwrap_or(Weight::Nothing)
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
    /// Whether it may hold calls, so that the scan cannot be called clean.
    pub is_gap: bool,
}

#[derive(Default)]
pub struct Survey {
    /// Only those with findings.
    pub files: Vec<File>,
    pub skipped: Vec<Skipped>,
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
        self.count += other.count;
        self.has_binaries |= other.has_binaries;
        self.modern_roots.extend(other.modern_roots);
    }

    /// The one rule that tells old source from modern, applied to each argument as a whole.
    pub fn settle_ages(&mut self) {
        let old = self
            .files
            .iter()
            .filter(|file| file.looks_old() && !self.modern_roots.contains(&file.root));
        let old_roots: HashSet<PathBuf> = old.map(|file| file.root.clone()).collect();
        self.files
            .iter_mut()
            .for_each(|file| file.is_in_old_source = old_roots.contains(&file.root));
    }

    pub fn findings(&self) -> impl Iterator<Item = (&File, Finding<'_>)> {
        self.files.iter().flat_map(|file| file.findings().map(move |finding| (file, finding)))
    }

    pub fn gaps(&self) -> usize {
        self.skipped.iter().filter(|skipped| skipped.is_gap).count()
    }
}
