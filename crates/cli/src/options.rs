//! What old source is to be given: the options that `pgrp cc` and `pgrp build` share.

use crate::dialect::{AUTO, Dialect, Subject};
use crate::failure::Result;
use clap::ArgMatches;
use std::ffi::OsString;
use std::fmt;

/// How `pgrp build` tells the compilers that it starts.
pub const VARIABLE: &str = "PGRP_BUILD";
const OLD_BSD: &str = "+old-bsd";

#[derive(Clone, Copy, Default)]
pub struct Options {
    /// `None` is `auto`.
    pub dialect: Option<&'static Dialect>,
    pub old_bsd: bool,
}

impl Options {
    /// The command line's, with an enclosing `pgrp build`'s for what it leaves out.
    pub fn given(matches: &ArgMatches) -> Result<Self> {
        let mut options = Self::inherited();
        if let Some(word) = matches.get_one::<OsString>("dialect") {
            options.dialect = Subject::Source.parse(word)?;
        }
        options.old_bsd |= matches.get_flag("old-bsd");
        Ok(options)
    }

    pub fn inherited() -> Self {
        Self::spelled(&std::env::var(VARIABLE).unwrap_or_default())
    }

    /// The reverse of `Display`.
    pub fn spelled(word: &str) -> Self {
        let name = word.strip_suffix(OLD_BSD);
        Self { dialect: Dialect::named(name.unwrap_or(word).as_bytes()), old_bsd: name.is_some() }
    }

    pub fn or(self, other: Self) -> Self {
        Self { dialect: self.dialect.or(other.dialect), old_bsd: self.old_bsd || other.old_bsd }
    }
}

/// One word, which also names a directory of stand-ins.
impl fmt::Display for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.dialect.map_or(AUTO, |dialect| dialect.name))?;
        f.write_str(if self.old_bsd { OLD_BSD } else { "" })
    }
}
