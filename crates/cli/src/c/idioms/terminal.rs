//! Signs that the code is after a new controlling terminal.

use super::{Idioms, REACH, Sign, TAKES, has_any};
use crate::c::lexer::{Token, among, is_word};
use std::ops::Range;

const NOT_A_TERMINAL: &str = r#""/dev/null" "/dev/tty" "/dev/console" "/" _PATH_DEVNULL _PATH_TTY"#;
/// Flags of `open`, by name and by number.
const NOT_TO_ACQUIRE: &str = "O_CREAT 0100 O_NOCTTY 0400 O_APPEND 02000";
const ONE_WAY: &str = r#"O_RDONLY 0 00 O_WRONLY 1 01 "r" "w" "a""#;

/// Goes by whole parts of a name or a path: `pretty` and `scripts` name none.
fn names_a_terminal(token: Token) -> bool {
    let token = token[..token.len().min(64)].to_ascii_lowercase();
    let is_terminal = |part: &[u8]| {
        ["tty", "pty", "slave"].iter().any(|it| part.starts_with(it.as_bytes()))
            || among("pts ptsname term terminal termname ctty mytty newtty", part)
    };
    among("line linename line_name", &token)
        || token.split(|it| !it.is_ascii_alphabetic()).any(is_terminal)
}

impl Idioms<'_> {
    /// Whether the call at `at` opens a terminal in a way that could acquire it.
    fn opening(&self, at: usize) -> Sign {
        let (name, arguments) = (self.code.tokens[at], self.inside(at + 1));
        let path = arguments.split(|it| *it == b",").next().unwrap_or_default();
        let is_other = |it: &Token| among(NOT_A_TERMINAL, it) || among(NOT_TO_ACQUIRE, it);
        let is_one_way = arguments.iter().skip(path.len()).any(|it| among(ONE_WAY, it));
        match name {
            _ if !among("open fopen freopen", name) || arguments.iter().any(is_other) => {
                Sign::Absent
            }
            _ if path.iter().any(|it| names_a_terminal(it)) => {
                if is_one_way {
                    Sign::Weak
                } else {
                    Sign::Strong
                }
            }
            b"open"
                if matches!(arguments, [.., b",", b"2" | b"02"])
                    || arguments.contains(&&b"O_RDWR"[..]) =>
            {
                if path.iter().any(|it| it.starts_with(b"\"") || has_any(it, "file log lock null"))
                {
                    Sign::Absent
                } else {
                    Sign::Weak
                }
            }
            _ => Sign::Absent,
        }
    }

    /// Whether a terminal is opened after `at`, there or in a function of this file.
    pub(super) fn opens_a_terminal(&self, at: usize) -> Sign {
        let code = self.code;
        let calls = |range: Range<usize>| {
            range.filter(|&it| code.near(it, 1) == b"(" && is_word(code.tokens[it]))
        };
        let after = calls(at + 1..self.around(at).end)
            .take_while(|&it| !code.tokens[it].starts_with(b"exec"));
        let mut followed = 0..8;
        let sign = |call: usize| match self.bodies.get(code.tokens[call]) {
            Some(&body) if followed.next().is_some() => {
                calls(body..code.partner(body).min(body + REACH))
                    .map(|it| self.opening(it))
                    .filter(|&it| it == Sign::Strong)
                    .max()
            }
            None if has_any(code.tokens[call], "open")
                && has_any(code.tokens[call], "tty slave") =>
            {
                Some(Sign::Weak)
            }
            _ => Some(self.opening(call)),
        };
        after
            .filter(|&it| !self.are_alternatives(it, at))
            .filter_map(sign)
            .max()
            .unwrap_or(Sign::Absent)
    }

    /// Whether this `TIOCNOTTY` comes before the opening of another terminal.
    pub fn changes_terminal(&self, at: usize) -> bool {
        ![TAKES, "setsid login_tty"].into_iter().any(|it| self.has(self.around(at), it, at))
            && self.opens_a_terminal(at) > Sign::Absent
    }
}
