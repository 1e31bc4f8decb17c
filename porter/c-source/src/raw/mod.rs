//! Reads a source as it lies, with no preprocessor: every branch, and the bodies of its macros.
//!
//! It goes through the text once and keeps only what it finds, so a source of any size is safe.

mod branches;
pub mod encoding;
mod interfaces;
pub mod packed;
mod reader;

pub use branches::Truth;
pub use interfaces::{Interface, Origin};
pub use reader::{Definition, Include, Mention, Reading, includes, read};

use crate::lexer::{self, is_word_byte};
use aho_corasick::{AhoCorasick, MatchKind};
use std::sync::LazyLock;

fn searcher(patterns: &[&str]) -> AhoCorasick {
    let built = AhoCorasick::builder().match_kind(MatchKind::LeftmostFirst).build(patterns);
    built.expect("the patterns are small")
}

/// Whether there is any point in calling [`read`]. For nearly every file there is none.
pub fn may_have_job_control(text: &[u8]) -> bool {
    /// Few and long, so that the search is a vector loop.
    static PARTS: LazyLock<AhoCorasick> = LazyLock::new(|| {
        searcher(&[
            "etpgrp", "sigbl", "sigset", "sigpa", "sigma", "sigve", "sigho", "sigre", "sigig",
            "SIGCLD", "gtty", "stty", "tchars", "termio", "TIOC", "TCGETA", "TCSETA", "TTYDISC",
            "v/pty", "union",
        ])
    });
    let length = |bytes: &mut dyn Iterator<Item = &u8>| {
        bytes.take(16).take_while(|&&byte| is_word_byte(byte)).count()
    };
    PARTS.find_iter(text).any(|found| {
        let (before, after) = (&text[..found.start()], &text[found.end()..]);
        match &text[found.range()] {
            b"union" => lexer::tokens(&after[..after.len().min(256)]).next() == Some(b"wait"),
            b"v/pty" => true,
            _ => {
                let (start, end) = (
                    found.start() - length(&mut before.iter().rev()),
                    found.end() + length(&mut after.iter()),
                );
                Interface::spelled(&text[start..end]).next().is_some()
            }
        }
    })
}

/// Whether the text names one of C99's headers, as no old code does.
pub fn knows_c99(text: &[u8]) -> bool {
    static SIGNS: LazyLock<AhoCorasick> =
        LazyLock::new(|| searcher(&["stdint.h", "stdbool.h", "inttypes.h", "cstdint"]));
    SIGNS.is_match(text)
}

/// Whether it names Linux, as some code from the 1990s does too.
pub fn knows_linux(text: &[u8]) -> bool {
    memchr::memmem::find(text, b"__linux__").is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_search_misses_no_interface() {
        for name in Interface::all().map(Interface::name) {
            assert!(may_have_job_control(format!("x {name} y").as_bytes()), "{name}");
        }
        assert!(!may_have_job_control(b"sigset_t set; struct termios modes; tcsetpgrp(0, 1);"));
    }
}
