//! The dialects, as the command line names them.

use crate::failure::Result;
use pgrp::table::{DIALECTS, Dialect};
use pgrp_vocabulary::AUTO;
use std::ffi::OsStr;

/// What a dialect is wanted for. A binary does not say how many arguments it passes, so only
/// source can be `auto`.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Source,
    Binary,
}

impl Subject {
    pub fn choices(self) -> impl Iterator<Item = &'static str> {
        let auto = (self == Self::Source).then_some(AUTO);
        auto.into_iter().chain(DIALECTS.iter().map(|dialect| dialect.name))
    }

    /// `None` is `auto`.
    pub fn parse(self, word: &OsStr) -> Result<Option<&'static Dialect>> {
        let fault = match Dialect::named(word.as_encoded_bytes()) {
            Some(dialect) => return Ok(Some(dialect)),
            None if !word.eq_ignore_ascii_case(AUTO) => {
                format!("unknown dialect '{}'", word.display())
            }
            None if self == Self::Source => return Ok(None),
            None => "the auto dialect needs source code".to_owned(),
        };
        let names: Vec<&str> = self.choices().collect();
        Err(format!("{fault}; choose one of: {}", names.join(", ")).into())
    }
}
