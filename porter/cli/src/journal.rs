//! How each `pgrp cc` tells the `pgrp build` around it what it did: one line for each fact.

use crate::failure::{printable, say};
use std::env;
use std::fs::File;
use std::io::Write;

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
}

impl Entry {
    fn line(&self) -> String {
        match self {
            Self::Arrived => "arrived\n".into(),
            Self::Layer(option) => format!("layer\t{option}\n"),
            Self::Ported { what, file } => format!("ported\t{what}\t{}\n", printable(file)),
            Self::Warning(message) => format!("warning\t{}\n", printable(message)),
        }
    }

    pub fn read(line: &str) -> Option<Self> {
        match line.split('\t').collect::<Vec<_>>()[..] {
            ["arrived"] => Some(Self::Arrived),
            ["layer", option] => Some(Self::Layer(option.into())),
            ["ported", what, file] => Some(Self::Ported { what: what.into(), file: file.into() }),
            ["warning", message] => Some(Self::Warning(message.into())),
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_file_name_breaks_a_line() {
        let ported = |file: &str| Entry::Ported { what: "setpgrp".into(), file: file.into() };
        assert_eq!(Entry::read(ported("a\tb\n.c").line().trim_end()), Some(ported(r"a\tb\n.c")));
    }
}
