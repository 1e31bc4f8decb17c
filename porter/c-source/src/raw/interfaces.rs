//! The interfaces of old job control, and how each appears in a source.

use crate::lexer::Token;
use pgrp_vocabulary::disputed_names;
use std::collections::HashMap;
use std::sync::LazyLock;

/// Where an interface comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// `setpgrp`, `getpgrp` and the vendors' names for them.
    Disputed,
    BsdWait,
    BsdSignals,
    BsdModes,
    BsdTerminalNames,
    /// BSD's and System V's differ, and Linux has both.
    Sigpause,
    SysvSignals,
    SysvModes,
}

impl Origin {
    /// Whether some C library for Linux does without it.
    pub fn is_gone(self) -> bool {
        !matches!(self, Self::Disputed | Self::Sigpause | Self::SysvSignals)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// A call with any arguments, or its address.
    AnyCall,
    /// A call with this many.
    Call(usize),
    Constant,
    /// A type: the word after `struct` or `union`.
    Tag,
    Header,
    /// The start of a string.
    Path,
}

#[rustfmt::skip]
const TABLE: &[(Origin, Shape, &[&str])] = &[
    (Origin::BsdWait, Shape::Tag, &["union wait"]),
    (Origin::BsdSignals, Shape::Call(1), &["sigblock", "sigsetmask", "sigmask"]),
    (Origin::BsdSignals, Shape::Call(3), &["sigvec"]),
    (Origin::BsdSignals, Shape::Tag, &["struct sigvec"]),
    (Origin::BsdModes, Shape::Header, &["sgtty.h"]),
    (Origin::BsdModes, Shape::Call(2), &["gtty", "stty"]),
    (Origin::BsdModes, Shape::Tag, &["struct sgttyb", "struct tchars", "struct ltchars"]),
    (Origin::BsdModes, Shape::Constant, &[
        "TIOCGETP", "TIOCSETP", "TIOCSETN", "TIOCGETC", "TIOCSETC", "TIOCGLTC", "TIOCSLTC",
        "TIOCLGET", "TIOCLSET", "TIOCLBIS", "TIOCLBIC", "TIOCFLUSH", "TIOCSTOP", "TIOCSTART",
        "TIOCHPCL", "TIOCSDTR", "TIOCCDTR", "NTTYDISC", "OTTYDISC",
    ]),
    (Origin::BsdTerminalNames, Shape::Path, &["/dev/pty"]),
    (Origin::Sigpause, Shape::Call(1), &["sigpause"]),
    (Origin::SysvSignals, Shape::Call(1), &["sighold", "sigrelse", "sigignore"]),
    (Origin::SysvSignals, Shape::Call(2), &["sigset"]),
    (Origin::SysvSignals, Shape::Constant, &["SIGCLD"]),
    (Origin::SysvModes, Shape::Header, &["termio.h"]),
    (Origin::SysvModes, Shape::Tag, &["struct termio"]),
    (Origin::SysvModes, Shape::Constant, &["TCGETA", "TCSETA", "TCSETAW", "TCSETAF"]),
];

static ROWS: LazyLock<Vec<(Origin, Shape, &str)>> = LazyLock::new(|| {
    let disputed = disputed_names().map(|name| (Origin::Disputed, Shape::AnyCall, name));
    let others = TABLE
        .iter()
        .flat_map(|&(origin, shape, names)| names.iter().map(move |&name| (origin, shape, name)));
    disputed.chain(others).collect()
});

/// One row, in one byte, because a source may have millions of mentions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interface(u8);

impl Interface {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..ROWS.len() as u8).map(Self)
    }

    /// Those that this word can stand for: `sigvec` is a call and a tag.
    pub(super) fn spelled(word: Token) -> impl Iterator<Item = Self> {
        static BY_WORD: LazyLock<HashMap<&[u8], Vec<Interface>>> = LazyLock::new(|| {
            let mut by_word: HashMap<_, Vec<_>> = HashMap::new();
            for interface in Interface::all() {
                let word =
                    interface.name().trim_end_matches(".h").rsplit(' ').next().unwrap_or_default();
                by_word.entry(word.as_bytes()).or_default().push(interface);
            }
            by_word
        });
        // Nearly every word fails this test of its length and first letter, and needs no hashing.
        let may_be = (4..=10).contains(&word.len()) && b"sgtlwBSTNO/".contains(&word[0]);
        may_be.then(|| BY_WORD.get(word)).flatten().into_iter().flatten().copied()
    }

    pub fn origin(self) -> Origin {
        ROWS[usize::from(self.0)].0
    }

    /// Whether code that uses it fails to build or to work with every C library for Linux.
    pub fn is_in_no_libc(self) -> bool {
        match self.origin() {
            Origin::BsdWait => true,
            // glibc has an empty <sgtty.h>.
            Origin::BsdModes => self.shape() != Shape::Header,
            _ => self.name().ends_with("sigvec"),
        }
    }

    pub(super) fn shape(self) -> Shape {
        ROWS[usize::from(self.0)].1
    }

    pub fn name(self) -> &'static str {
        ROWS[usize::from(self.0)].2
    }
}
