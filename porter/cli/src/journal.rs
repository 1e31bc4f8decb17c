//! How each `pgrp cc` tells the `pgrp build` around it what it did: one line for each fact.

use crate::failure::{printable, say};
use pgrp_c_source::{Location, Warning};
use std::collections::HashSet;
use std::env;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::fd::AsRawFd;

/// The path of the file, which `pgrp build` has made.
pub const VARIABLE: &str = "PGRP_BUILD_JOURNAL";

#[derive(Debug, PartialEq)]
pub enum Entry {
    /// A compile or a link came through pgrp.
    Arrived,
    /// It was given this option: `old` or `old-bsd`.
    Layer(String),
    Ported {
        what: String,
        file: String,
    },
    Warning(String),
    /// The user has seen this warning about a source's line.
    Shown(String),
}

impl Entry {
    fn line(&self) -> String {
        match self {
            Self::Arrived => "arrived\n".into(),
            Self::Layer(option) => format!("layer\t{option}\n"),
            Self::Ported { what, file } => format!("ported\t{what}\t{}\n", printable(file)),
            Self::Warning(message) => format!("warning\t{}\n", printable(message)),
            Self::Shown(message) => format!("shown\t{}\n", printable(message)),
        }
    }

    pub fn read(line: &str) -> Option<Self> {
        match line.split('\t').collect::<Vec<_>>()[..] {
            ["arrived"] => Some(Self::Arrived),
            ["layer", option] => Some(Self::Layer(option.into())),
            ["ported", what, file] => Some(Self::Ported { what: what.into(), file: file.into() }),
            ["warning", message] => Some(Self::Warning(message.into())),
            ["shown", message] => Some(Self::Shown(message.into())),
            _ => None,
        }
    }

    /// False if no build is listening.
    pub fn record(&self) -> bool {
        let journal = env::var_os(VARIABLE).map(|path| File::options().append(true).open(path));
        matches!(journal, Some(Ok(ref file)) if { file }.write_all(self.line().as_bytes()).is_ok())
    }
}

/// A build shows it at its end, where it is not lost among the build's own output.
pub fn warn(message: String) {
    if !Entry::Warning(message.clone()).record() {
        say("cc", &format!("warning: {message}"));
    }
}

/// Shows each warning that the build has not yet shown. Many sources may include one header.
pub fn show_once(warnings: &[Warning]) {
    if warnings.is_empty() {
        return;
    }
    let journal = env::var_os(VARIABLE).and_then(|path| File::open(path).ok());
    let mut text = String::new();
    if let Some(mut file) = journal.as_ref() {
        // SAFETY: takes only numbers. The lock keeps out the build's other compiles until we return.
        unsafe { libc::flock(file.as_raw_fd(), libc::LOCK_EX) };
        let _ = file.read_to_string(&mut text);
    }
    let mut shown: HashSet<String> = text.split_inclusive('\n').map(Into::into).collect();
    for warning in warnings {
        let Location { file, line } = &warning.location;
        let real = fs::canonicalize(file).unwrap_or_else(|_| file.into());
        let entry = Entry::Shown(format!("{}:{line}: {}", real.display(), warning.message));
        if shown.insert(entry.line()) {
            entry.record();
            say("cc", &format!("warning: {warning}"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_file_name_breaks_a_line() {
        let ported = |file: &str| Entry::Ported { what: "setpgrp".into(), file: file.into() };
        assert_eq!(Entry::read(ported("a\tb\n.c").line().trim_end()), Some(ported(r"a\tb\n.c")));
    }
}
