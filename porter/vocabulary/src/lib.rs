//! The terms that the command and its two readers share.

use pgrp::table::{self, Dialect, GETPGRP, Meaning, SETPGRP, VENDORS};
use std::fmt;

/// Not a row of the table: each call's arguments decide between two of the rows.
pub const AUTO: &str = "auto";

/// The start of every symbol in the archive of the old layers.
pub const OLD_PREFIX: &str = "pgrp_old_";

/// Whether a call passes arguments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Bsd,
    Sysv,
    Unsure,
}

/// The names that old systems disagree on, or that only one of them had.
pub fn disputed_names() -> impl Iterator<Item = &'static str> {
    [SETPGRP, GETPGRP].into_iter().chain(VENDORS).map(|meaning| meaning.name)
}

/// The one of them that is spelled so.
pub fn disputed_name(spelling: &[u8]) -> Option<&'static str> {
    disputed_names().find(|name| name.as_bytes() == spelling)
}

/// Each of them has this in it, so one search finds them all.
pub const DISPUTED_PART: &str = "etpgrp";

/// A row that the tools themselves have to name.
pub fn known_dialect(name: &str) -> &'static Dialect {
    Dialect::named(name.as_bytes()).expect("the table has this dialect")
}

/// How much of an old system is supplied beside the calls. Each includes the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    #[default]
    None,
    /// BSD's job control.
    OldBsd,
    /// System V's too, and pre-standard C.
    Old,
}

impl Layer {
    pub const OPTIONS: [(Self, &str); 2] = [(Self::OldBsd, "old-bsd"), (Self::Old, "old")];

    /// The option that asks for it, without its dashes.
    pub fn option(self) -> Option<&'static str> {
        Self::OPTIONS.iter().find(|(layer, _)| *layer == self).map(|(_, name)| *name)
    }

    pub fn named(option: &str) -> Option<Self> {
        Self::OPTIONS.iter().find(|(_, name)| *name == option).map(|(layer, _)| *layer)
    }
}

/// What old source is to be given: the options that `pgrp cc` and `pgrp build` share.
#[derive(Clone, Copy, Default)]
pub struct Options {
    /// `None` is `auto`.
    pub dialect: Option<&'static Dialect>,
    pub layer: Layer,
}

impl Options {
    /// The reverse of `Display`.
    pub fn spelled(word: &str) -> Self {
        let (dialect, layer) = word.split_once('+').unwrap_or((word, ""));
        Self {
            dialect: Dialect::named(dialect.as_bytes()),
            layer: Layer::named(layer).unwrap_or_default(),
        }
    }

    /// These options, with `other` for what they leave out.
    pub fn or(self, other: Self) -> Self {
        Self { dialect: self.dialect.or(other.dialect), layer: self.layer.max(other.layer) }
    }

    pub fn is_default(self) -> bool {
        self.dialect.is_none() && self.layer == Layer::None
    }

    /// What the name of `usual` means in a call with that many arguments.
    pub fn meaning(self, usual: &'static Meaning, arguments: usize) -> &'static Meaning {
        let (without_arguments, with_arguments) = match self.layer {
            Layer::None => ("sysv", "bsd"),
            Layer::OldBsd => ("sysv", "bsd42"),
            Layer::Old => ("svr4", "bsd42"),
        };
        let bsd = known_dialect(with_arguments).meaning(usual);
        match self.dialect {
            Some(dialect) => dialect.meaning(usual),
            None if arguments >= bsd.arguments => bsd,
            None => known_dialect(without_arguments).meaning(usual),
        }
    }

    /// The function that has this meaning. A layer has its own for `bsd42`, to follow group 0.
    pub fn symbol(self, meaning: &Meaning) -> &'static str {
        let is_bsd42 = meaning.symbol == known_dialect("bsd42").meaning(SETPGRP).symbol;
        if is_bsd42 && self.layer > Layer::None { "pgrp_old_setpgrp" } else { meaning.symbol }
    }

    /// Whether no call of `name`, in any form, would be left to Linux's own function.
    pub fn replaces(self, name: &str) -> bool {
        table::names()
            .any(|usual| usual.name == name && self.meaning(usual, 0).symbol != usual.symbol)
    }
}

/// One word, which also names a directory of stand-ins.
impl fmt::Display for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.dialect.map_or(AUTO, |dialect| dialect.name))?;
        self.layer.option().map_or(Ok(()), |layer| write!(f, "+{layer}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_option_gives_each_form_its_meaning() {
        for (word, expected) in [
            ("auto", ["pgrp_sysv_setpgrp", "pgrp_bsd_setpgrp"]),
            ("auto+old-bsd", ["pgrp_sysv_setpgrp", "pgrp_bsd42_setpgrp"]),
            ("auto+old", ["pgrp_svr4_setpgrp", "pgrp_bsd42_setpgrp"]),
            ("posix+old", ["pgrp_posix_setpgrp", "pgrp_posix_setpgrp"]),
        ] {
            let options = Options::spelled(word);
            assert_eq!([0, 2].map(|count| options.meaning(SETPGRP, count).symbol), expected);
            assert_eq!(options.to_string(), word);
        }
    }

    #[test]
    fn only_a_changed_meaning_replaces_a_name() {
        let replaced = |word, name| Options::spelled(word).replaces(name);
        assert!(replaced("auto+old", "setpgrp") && replaced("lenient", "setsid"));
        assert!(!replaced("auto", "setpgrp") && !replaced("auto+old", "getpgrp"));
    }
}
