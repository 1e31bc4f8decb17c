//! What the command says when it cannot go on.

use std::ffi::OsStr;
use std::io::{self, Write};

pub type Result<T> = std::result::Result<T, Failure>;

/// One line for the user, and an exit status as `env` would choose it.
pub struct Failure {
    pub message: String,
    pub status: i32,
}

impl Failure {
    /// The status of a failure that is pgrp's own, not the program's.
    pub const OURS: i32 = 125;

    /// A program could not be started.
    pub fn to_start(message: String, error: &io::Error) -> Self {
        Self { message, status: if error.kind() == io::ErrorKind::NotFound { 127 } else { 126 } }
    }

    pub fn to_run(name: &OsStr, error: &io::Error) -> Self {
        Self::to_start(format!("cannot run '{}': {error}", name.display()), error)
    }

    pub fn of_temporary_file(error: io::Error) -> Self {
        format!("cannot write a temporary file: {error}; check TMPDIR").into()
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self { message, status: Self::OURS }
    }
}

/// Prints one line, in one write so that a parallel build does not tear it.
pub fn say(subcommand: &str, message: &str) {
    let line = format!("pgrp {subcommand}: {}\n", printable(message));
    let _ = io::stderr().write_all(line.as_bytes());
}

/// Whether a terminal would obey the character, or turn the text round, rather than show it.
pub fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub fn printable(text: &str) -> String {
    let show =
        |each: char| if is_control(each) { each.escape_default().to_string() } else { each.into() };
    text.chars().map(show).collect()
}
