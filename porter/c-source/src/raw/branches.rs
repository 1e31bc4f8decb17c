//! Whether a build for Linux compiles the `#if` branch that we are in.

use crate::lexer::{self, Lexer, Token, is_any};

#[rustfmt::skip]
const DEFINED_ON_LINUX: &[&str] = &[
    "__linux__", "__linux", "linux", "__GLIBC__", "__GNUC__", "__STDC__", "__unix__", "__unix",
    "unix", "_POSIX_VERSION", "_POSIX_JOB_CONTROL", "SETPGRP_VOID", "GETPGRP_VOID", "TIOCSCTTY",
    "TCGETS", "TCSANOW", "SA_RESTART", "SIG_BLOCK", "SIG_SETMASK", "TIOCNOTTY", "SIGTSTP", "SIGCHLD",
];
/// After `HAVE_` or `HAS_`.
#[rustfmt::skip]
const FEATURES_OF_LINUX: &[&str] = &[
    "SETSID", "SETPGID", "GETPGID", "SETPGRP", "GETPGRP", "TCSETPGRP", "TCGETPGRP", "DAEMON",
    "WAITPID", "SIGACTION", "SIGPROCMASK", "SIGSUSPEND", "POSIX_SIGNALS", "TERMIOS", "TERMIOS_H",
    "TCGETATTR", "TCSETATTR", "UNISTD_H", "SYS_WAIT_H", "OPENPTY", "POSIX_OPENPT", "GRANTPT",
    "PTSNAME", "DEV_PTMX",
];
#[rustfmt::skip]
const UNDEFINED_ON_LINUX: &[&str] = &[
    "HAVE_UNION_WAIT", "HAVE_SIGVEC", "HAVE_SETPGRP2", "HAVE_GETPGRP2", "HAVE_BSDSETPGRP",
    "HAVE_BSD_SETPGRP", "HAVE_BSD_GETPGRP", "SETPGRP_HAVE_ARG", "GETPGRP_HAVE_ARG",
];
/// What other systems' compilers define, with or without underscores around it.
#[rustfmt::skip]
const OTHER_SYSTEMS: &[&str] = &[
    "AIX", "APPLE", "BEOS", "CRAY", "CYGWIN", "DragonFly", "EMX", "FreeBSD", "HAIKU", "MINGW32",
    "MSDOS", "MVS", "NeXT", "NetBSD", "OpenBSD", "QNX", "QNXNTO", "TANDEM", "VMS", "WIN32", "apollo",
    "bsdi", "hpux", "minix", "osf", "pyr", "sequent", "sgi", "sun", "ultrix",
];

/// From worst to best, so that `min` is "and" and `max` is "or".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    Never,
    /// It depends on a macro that the build chooses.
    Undecided,
    Always,
}

impl Truth {
    fn not(self) -> Self {
        [Self::Always, Self::Undecided, Self::Never][self as usize]
    }

    fn of_name(name: Token) -> Self {
        let feature = name.strip_prefix(b"HAVE_").or(name.strip_prefix(b"HAS_"));
        let bare = str::from_utf8(name).unwrap_or_default().trim_matches('_');
        match name {
            b"0" => Self::Never,
            [b'1'..=b'9', ..] => Self::Always,
            _ if is_any(name, DEFINED_ON_LINUX)
                || feature.is_some_and(|name| is_any(name, FEATURES_OF_LINUX)) =>
            {
                Self::Always
            }
            _ if is_any(name, UNDEFINED_ON_LINUX) || OTHER_SYSTEMS.contains(&bare) => Self::Never,
            _ => Self::Undecided,
        }
    }
}

/// Enough of `#if`'s grammar to weigh the usual conditions.
struct Condition<'a>(Lexer<'a>);

impl Condition<'_> {
    const DEEPEST: usize = 64;

    fn term(&mut self, depth: usize) -> Truth {
        match self.0.next().filter(|_| depth < Self::DEEPEST) {
            Some(b"!") => self.term(depth + 1).not(),
            Some(b"defined") => self.term(depth + 1),
            Some(b"(") => self.whole(depth + 1),
            Some(name) => Truth::of_name(name),
            None => Truth::Undecided,
        }
    }

    /// Up to a closing parenthesis.
    fn whole(&mut self, depth: usize) -> Truth {
        let (mut any, mut all, mut last) = (Truth::Never, Truth::Always, self.term(depth));
        while let Some(token) = self.0.next().filter(|token| *token != b")") {
            match token {
                b"&&" => (all, last) = (all.min(last), self.term(depth)),
                b"||" => {
                    (any, all, last) = (any.max(all.min(last)), Truth::Always, self.term(depth))
                }
                // Arithmetic, which we do not do.
                _ => (_, last) = (self.term(depth), Truth::Undecided),
            }
        }
        any.max(all.min(last))
    }
}

struct Open {
    truth: Truth,
    /// That the `#if` is reached, and no branch of it so far is taken.
    rest: Truth,
}

#[derive(Default)]
pub struct Branches(Vec<Open>);

impl Branches {
    pub fn truth(&self) -> Truth {
        self.0.last().map_or(Truth::Always, |open| open.truth)
    }

    /// `is_guard` if it only keeps a header from being read twice.
    pub fn pass(&mut self, directive: Token, is_guard: bool) {
        let mut words = lexer::inside(directive);
        let keyword = words.next().unwrap_or_default();
        let reached = match keyword {
            b"if" | b"ifdef" | b"ifndef" => self.truth(),
            b"elif" | b"elifdef" | b"elifndef" | b"else" => {
                self.0.pop().map_or(Truth::Undecided, |open| open.rest)
            }
            b"endif" => return self.0.truncate(self.0.len().saturating_sub(1)),
            _ => return,
        };
        let own = match keyword {
            _ if is_guard || keyword == b"else" => Truth::Always,
            b"ifndef" | b"elifndef" => Condition(words).whole(0).not(),
            _ => Condition(words).whole(0),
        };
        self.0.push(Open { truth: reached.min(own), rest: reached.min(own.not()) });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_branch_has_its_truth() {
        for (directives, expected) in [
            ("#ifdef BSD", Truth::Undecided),
            ("#ifdef BSD\n#endif", Truth::Always),
            ("#ifdef __osf__\n#else", Truth::Always),
            ("#if defined(HAVE_SETSID) || X > 1\n#elif A", Truth::Never),
            ("#if 0\n#ifdef __linux__", Truth::Never),
            ("#if 0\n#elifdef __linux__", Truth::Always),
            ("#ifdef __osf__\n#elifndef __linux__", Truth::Never),
            ("#if __GLIBC__ < 2", Truth::Undecided),
        ] {
            let mut branches = Branches::default();
            lexer::tokens(directives.as_bytes())
                .for_each(|directive| branches.pass(directive, false));
            assert_eq!(branches.truth(), expected, "{directives}");
        }
    }
}
