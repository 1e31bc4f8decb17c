//! Which `#if` branch each place is in, and whether Linux would compile it.

use super::Code;
use super::lexer::{self, Token, among, is_word};
use std::iter::Peekable;

/// Macros that a build for Linux defines, and features that it has, as in `HAVE_SETSID`.
const DEFINED: &str = "__linux__ __linux linux __GLIBC__ __GNUC__ __STDC__ __unix__ __unix unix \
    _POSIX_VERSION _POSIX_JOB_CONTROL SETPGRP_VOID GETPGRP_VOID TIOCSCTTY TCGETS TCSANOW SA_RESTART \
    SIG_BLOCK SIG_SETMASK TIOCNOTTY SIGTSTP SIGCHLD";
const FEATURES: &str = "SETSID SETPGID GETPGID SETPGRP GETPGRP TCSETPGRP TCGETPGRP DAEMON WAITPID \
    SIGACTION SIGPROCMASK SIGSUSPEND POSIX_SIGNALS TERMIOS TERMIOS_H TCGETATTR TCSETATTR UNISTD_H \
    SYS_WAIT_H OPENPTY POSIX_OPENPT GRANTPT PTSNAME DEV_PTMX";
const UNDEFINED: &str = "HAVE_UNION_WAIT HAVE_SIGVEC HAVE_SETPGRP2 HAVE_GETPGRP2 HAVE_BSDSETPGRP \
    HAVE_BSD_SETPGRP HAVE_BSD_GETPGRP SETPGRP_HAVE_ARG GETPGRP_HAVE_ARG _WIN32 __APPLE__ __FreeBSD__ \
    __NetBSD__ __OpenBSD__ __CYGWIN__";

/// From worst to best, so that `min` is "and" and `max` is "or".
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    Never,
    /// It takes a macro that we have not seen defined.
    Unlikely,
    Likely,
    Always,
}

impl Truth {
    fn not(self) -> Self {
        [Self::Always, Self::Likely, Self::Unlikely, Self::Never][self as usize]
    }
}

#[derive(Clone, Copy)]
struct Branch {
    parent: usize,
    /// The first branch of the same `#if`.
    first: usize,
    truth: Truth,
    /// That no earlier branch of it, nor this one, is taken.
    rest: Truth,
}

pub struct Branches {
    /// The first is the file itself.
    all: Vec<Branch>,
    /// From each offset on, the branch in force.
    changes: Vec<(usize, usize)>,
}

/// Enough of `#if`'s grammar to weigh the usual conditions.
struct Condition<'a, 'b> {
    tokens: Peekable<lexer::Lexer<'a>>,
    is_defined: &'b dyn Fn(Token) -> bool,
}

impl Condition<'_, '_> {
    fn name(&self, name: Token) -> Truth {
        let feature = [&b"HAVE_"[..], b"HAS_"].into_iter().find_map(|it| name.strip_prefix(it));
        match name {
            b"0" => Truth::Never,
            [b'1'..=b'9', ..] => Truth::Always,
            _ if among(DEFINED, name) || feature.is_some_and(|it| among(FEATURES, it)) => {
                Truth::Always
            }
            _ if among(UNDEFINED, name) => Truth::Never,
            _ if (self.is_defined)(name) => Truth::Likely,
            _ => Truth::Unlikely,
        }
    }

    fn term(&mut self, depth: usize) -> Truth {
        match self.tokens.next().filter(|_| depth < 64) {
            Some(b"!") => self.term(depth + 1).not(),
            Some(b"defined") => self.term(depth + 1),
            Some(b"(") => self.any(depth + 1),
            Some(name) => self.name(name),
            None => Truth::Unlikely,
        }
    }

    /// Up to a closing parenthesis.
    fn any(&mut self, depth: usize) -> Truth {
        let (mut any, mut all, mut last) = (Truth::Never, Truth::Always, self.term(depth));
        while let Some(token) = self.tokens.next().filter(|it| *it != b")") {
            match token {
                b"&&" => (all, last) = (all.min(last), self.term(depth)),
                b"||" => {
                    (any, all, last) = (any.max(all.min(last)), Truth::Always, self.term(depth))
                }
                // Arithmetic, which we do not do.
                _ => {
                    self.term(depth);
                    last = last.clamp(Truth::Unlikely, Truth::Likely);
                }
            }
        }
        any.max(all.min(last))
    }
}

impl Branches {
    /// `is_defined` knows the macros that the build is likely to define.
    pub fn read(code: &Code, is_defined: &dyn Fn(Token) -> bool) -> Self {
        let whole = Branch { parent: 0, first: 0, truth: Truth::Always, rest: Truth::Never };
        let (mut all, mut changes, mut current) = (vec![whole], Vec::new(), 0);
        for (index, &directive) in code.directives.iter().enumerate() {
            let mut tokens = lexer::inside(directive).peekable();
            let (keyword, name) = (tokens.next().unwrap_or_default(), tokens.peek().copied());
            let defines_it = |next: &Token| {
                name.is_some_and(|name| {
                    is_word(name) && lexer::inside(next).take(2).eq([b"define", name])
                })
            };
            let is_guard = index == 0
                && code.directives.get(1).is_some_and(defines_it)
                && code
                    .tokens
                    .first()
                    .is_none_or(|it| code.span(it).start > code.span(directive).start)
                && name.is_some_and(|name| name.iter().any(u8::is_ascii_uppercase));
            let mut condition = Condition { tokens, is_defined };
            let here = all[current];
            let (parent, first, open) = match keyword {
                b"if" | b"ifdef" | b"ifndef" => (current, all.len(), Truth::Always),
                b"elif" | b"else" | b"endif" if current > 0 => (here.parent, here.first, here.rest),
                _ => continue,
            };
            let own = match keyword {
                b"else" | b"endif" => Truth::Always,
                b"ifndef" if is_guard => Truth::Always,
                b"ifndef" => condition.any(0).not(),
                _ => condition.any(0),
            };
            current = if keyword == b"endif" { parent } else { all.len() };
            all.push(Branch {
                parent,
                first,
                truth: all[parent].truth.min(open).min(own),
                rest: open.min(own.not()),
            });
            changes.push((code.span(directive).end, current));
        }
        Self { all, changes }
    }

    fn at(&self, offset: usize) -> usize {
        self.changes[..self.changes.partition_point(|it| it.0 <= offset)]
            .last()
            .map_or(0, |it| it.1)
    }

    pub fn truth(&self, offset: usize) -> Truth {
        self.all[self.at(offset)].truth
    }

    /// Whether the two places are in different branches of one `#if`.
    pub fn are_alternatives(&self, one: usize, other: usize) -> bool {
        let enclosing = |offset| {
            std::iter::successors(Some(self.at(offset)), |&it| {
                (it > 0).then(|| self.all[it].parent)
            })
            .take(8)
        };
        enclosing(one)
            .any(|a| enclosing(other).any(|b| a != b && self.all[a].first == self.all[b].first))
    }
}
