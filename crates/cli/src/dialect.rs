//! The dialects' names.

use crate::failure::Result;
use std::ffi::OsStr;

/// Whether a call of `setpgrp` or `getpgrp` names a process.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    SystemV,
    Bsd,
}

#[derive(Clone, Copy)]
pub struct Dialect {
    pub name: &'static str,
    /// `None` if each call's arguments decide.
    pub form: Option<Form>,
}

impl Dialect {
    pub const FOR_SOURCE: &[Self] = &[
        Self { name: "auto", form: None },
        Self { name: "posix", form: Some(Form::SystemV) },
        Self { name: "sysv", form: Some(Form::SystemV) },
        Self { name: "svr4", form: Some(Form::SystemV) },
        Self { name: "bsd", form: Some(Form::Bsd) },
        Self { name: "bsd42", form: Some(Form::Bsd) },
        Self { name: "vms", form: Some(Form::SystemV) },
    ];

    /// All but `auto`: a binary does not say how many arguments it passes.
    pub const FOR_BINARIES: &[Self] = Self::FOR_SOURCE.split_at(1).1;

    pub fn parse(word: &OsStr, choices: &[Self]) -> Result<Self> {
        choices.iter().copied().find(|each| word.eq_ignore_ascii_case(each.name)).ok_or_else(|| {
            let fault = if word.eq_ignore_ascii_case("auto") {
                "the auto dialect needs source code".to_owned()
            } else {
                format!("unknown dialect '{}'", word.display())
            };
            let names: Vec<&str> = choices.iter().map(|each| each.name).collect();
            format!("{fault}; choose one of: {}", names.join(", ")).into()
        })
    }
}
