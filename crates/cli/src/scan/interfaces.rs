//! The uses of what `--old-bsd` supplies.

use crate::c::Code;
use crate::c::idioms::Idioms;
use crate::c::lexer::{self, Token, among};
use crate::c::uses::{self, Role};

const WAITING: &str = "Linux's headers no longer have BSD's wait status.";
const SIGNALS: &str =
    "It is one of BSD's signal calls, which Linux lacks or gives another meaning.";
const MODES: &str = "It belongs to BSD's terminal modes, where Linux has termios.";
const NAMES: &str = "Linux no longer has pseudo-terminals of such names.";
const CHANGE: &str =
    "A terminal is opened after it, which only 4.3BSD then made the controlling one.";

/// Each with its count of arguments.
const FUNCTIONS: [(&str, usize, &str); 7] = [
    ("sigblock", 1, SIGNALS),
    ("sigsetmask", 1, SIGNALS),
    ("sigpause", 1, SIGNALS),
    ("sigmask", 1, SIGNALS),
    ("sigvec", 3, SIGNALS),
    ("gtty", 2, MODES),
    ("stty", 2, MODES),
];
const REQUESTS: &str = "TIOCGETP TIOCSETP TIOCSETN TIOCGETC TIOCSETC TIOCGLTC TIOCSLTC TIOCLGET \
    TIOCLSET TIOCLBIS TIOCLBIC TIOCFLUSH TIOCSTOP TIOCSTART TIOCHPCL TIOCSDTR TIOCCDTR NTTYDISC OTTYDISC";

/// Every word that a use has in it, but for `union wait` and `/dev/pty`.
pub fn words() -> impl Iterator<Item = &'static str> {
    let others = "TIOCNOTTY sgtty sgttyb tchars ltchars".split(' ');
    FUNCTIONS.iter().map(|it| it.0).chain(REQUESTS.split(' ')).chain(others)
}

pub struct Interface<'a> {
    pub token: Token<'a>,
    pub name: String,
    pub reason: &'static str,
}

pub fn is_old_name(name: &str) -> bool {
    name.starts_with("/dev/")
}

pub fn in_code<'a>(code: &Code<'a>, idioms: &Idioms, is_cxx: bool) -> Vec<Interface<'a>> {
    let mut found = Vec::new();
    let mut add = |token, name: &[u8], reason| {
        found.push(Interface { token, name: String::from_utf8_lossy(name).into(), reason })
    };
    for (&(name, count, reason), uses) in
        FUNCTIONS.iter().zip(uses::of(code, &FUNCTIONS.map(|it| it.0), is_cxx))
    {
        let is_own = uses.iter().any(|it| it.role.is_own_function());
        // X/Open's takes one signal's number, and is Linux's.
        let is_modern = |list: usize| {
            name == "sigpause"
                && code.near(list, 1).starts_with(b"SIG")
                && code.near(list, 2) == b")"
        };
        for call in
            uses.iter().filter(|it| !is_own && it.role == Role::Call(count) && !is_modern(it.list))
        {
            add(code.tokens[call.at], name.as_bytes(), reason);
        }
    }
    for (at, &token) in code.tokens.iter().enumerate() {
        let tag = code.near(at, 1);
        let is_own = code.near(at, 2) == b"{";
        match token {
            b"union" if tag == b"wait" && !is_own => add(token, b"union wait", WAITING),
            b"struct" if among("sgttyb tchars ltchars sigvec", tag) && !is_own => {
                add(
                    token,
                    &[b"struct ", tag].concat(),
                    if tag == b"sigvec" { SIGNALS } else { MODES },
                );
            }
            b"TIOCNOTTY" if idioms.changes_terminal(at) => add(token, token, CHANGE),
            [b'T' | b'N' | b'O', _, _, _, _, _, _, _, ..] if among(REQUESTS, token) => {
                add(token, token, MODES)
            }
            _ if token.starts_with(b"\"/dev/pty") && !token.starts_with(b"\"/dev/ptym/") => {
                add(token, b"/dev/pty", NAMES)
            }
            _ => {}
        }
    }
    for &directive in &code.directives {
        if lexer::inside(directive).take(5).eq([&b"include"[..], b"<", b"sgtty", b".", b"h"]) {
            add(directive, b"sgtty.h", MODES);
        }
    }
    found
}
