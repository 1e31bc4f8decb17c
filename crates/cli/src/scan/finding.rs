//! What a scan finds.

use crate::c::idioms::Cure;
use crate::elf::calls::Form;
use std::borrow::Cow;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Source,
    Program,
    Library,
    /// An object file, or an archive of them.
    Object,
}

/// How much a finding bears on the advice.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    /// The plain compiler or loader serves.
    Nothing,
    /// It would need pgrp, but is in a branch for systems that lack something which Linux has.
    Fallback,
    /// It needs pgrp if the build defines some macro.
    Possible,
    Needed,
}

pub struct Finding {
    /// A line, or in a binary an address.
    pub place: u64,
    /// In an archive.
    pub member: Option<String>,
    pub name: Cow<'static, str>,
    /// `None` for an interface of `--old-bsd`.
    pub form: Option<Form>,
    /// `None` if the default serves.
    pub cure: Option<Cure>,
    pub weight: Weight,
    /// Whether it is compiled unless the build defines some macro.
    pub is_default: bool,
    pub reason: &'static str,
}

impl Finding {
    pub fn needs(&self) -> Option<&'static str> {
        match self.cure.filter(|_| self.weight != Weight::Fallback)? {
            Cure::Dialect(name) => Some(name),
            Cure::OldBsd => Some("old-bsd"),
            Cure::None => None,
        }
    }
}

pub struct File {
    /// As reached from the argument.
    pub path: PathBuf,
    /// That argument.
    pub root: PathBuf,
    pub kind: Kind,
    pub findings: Vec<Finding>,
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
}
