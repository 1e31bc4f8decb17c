//! What a scan has read in one file.

use super::finding::{Age, Finding, Weight};
use pgrp_c_source::raw::{Definition, Mention, Reading};
use pgrp_elf_calls::contents::{Contents, Kind};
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

    /// Whether it has a function in K&R's style.
    pub fn has_old_definition(&self) -> bool {
        matches!(&self.content, Content::Source(reading) if reading.has_old_definition)
    }

    pub fn mentions(&self) -> &[Mention] {
        if let Content::Source(reading) = &self.content { &reading.mentions } else { &[] }
    }

    pub fn mentions_mut(&mut self) -> Option<&mut Vec<Mention>> {
        if let Content::Source(reading) = &mut self.content {
            Some(&mut reading.mentions)
        } else {
            None
        }
    }
}

/// A macro that a file defines under the name of an old interface.
pub struct OwnMacro {
    pub file: PathBuf,
    pub root: PathBuf,
    pub definition: Definition,
}
