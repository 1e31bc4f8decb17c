//! What old source is to be given: the options that `pgrp cc` and `pgrp build` share.

use crate::dialect::{AUTO, Dialect, Subject};
use crate::failure::Result;
use clap::ArgMatches;
use std::ffi::OsString;
use std::fmt;

/// How `pgrp build` tells the compilers that it starts.
pub const VARIABLE: &str = "PGRP_BUILD";

#[derive(Clone, Copy, Default)]
pub struct Options {
    /// `None` is `auto`.
    pub dialect: Option<&'static Dialect>,
}

impl Options {
    /// The command line's, with an enclosing `pgrp build`'s for what it leaves out.
    pub fn given(matches: &ArgMatches) -> Result<Self> {
        let mut options = Self::inherited();
        if let Some(word) = matches.get_one::<OsString>("dialect") {
            options.dialect = Subject::Source.parse(word)?;
        }
        Ok(options)
    }

    pub fn inherited() -> Self {
        Self::spelled(&std::env::var(VARIABLE).unwrap_or_default())
    }

    /// The reverse of `Display`.
    pub fn spelled(word: &str) -> Self {
        Self { dialect: Dialect::named(word.as_bytes()) }
    }

    pub fn or(self, other: Self) -> Self {
        Self { dialect: self.dialect.or(other.dialect) }
    }
}

/// One word, which also names a directory of stand-ins.
impl fmt::Display for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.dialect.map_or(AUTO, |dialect| dialect.name))
    }
}
