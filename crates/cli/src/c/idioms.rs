//! What a call was meant to do, going by the code around it.
//!
//! Only a fixed number of tokens on each side is looked at, so time is linear in the number of calls.

use super::Code;
use super::branches::Branches;
use super::lexer::{Token, among, is_word};
use super::uses::{Role, Use};
use std::collections::HashMap;
use std::ops::Range;

const REACH: usize = 400;

// Each with what the preprocessor makes of it on Linux.
const SHEDS: &str = "TIOCNOTTY 0x5422";
const TAKES: &str = "TIOCSCTTY 0x540E";
const NOT_A_TERMINAL: &str = r#""/dev/null" "/dev/tty" "/dev/console" "/" _PATH_DEVNULL _PATH_TTY"#;
const NOT_TO_ACQUIRE: &str = "O_CREAT 0100 O_NOCTTY 0400 O_APPEND 02000";

#[derive(Clone, Copy, PartialEq)]
pub enum Cure {
    Dialect(&'static str),
    OldBsd,
    /// Only an edit.
    None,
}

#[derive(Clone, Copy)]
pub struct Idiom {
    pub cure: Cure,
    pub reason: &'static str,
    /// Enough for a compiler to warn of.
    pub is_strong: bool,
}

/// How sure a sign is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    Absent,
    Weak,
    Strong,
}

pub struct Idioms<'a> {
    code: &'a Code<'a>,
    branches: &'a Branches,
    /// The brace that opens each function.
    bodies: HashMap<Token<'a>, usize>,
}

fn has_any(token: Token, parts: &str) -> bool {
    let token = token[..token.len().min(64)].to_ascii_lowercase();
    parts.split(' ').any(|part| memchr::memmem::find(&token, part.as_bytes()).is_some())
}

/// The name of the function whose body opens at `brace`, past any K&R declarations.
fn function_name<'a>(code: &Code<'a>, brace: usize) -> Option<Token<'a>> {
    let is_list_end =
        |&at: &usize| code.tokens[at] == b")" && (at + 1 == brace || is_word(code.near(at, 1)));
    let close = (brace.saturating_sub(64)..brace).rev().find(is_list_end)?;
    Some(code.near(code.partner(close), -1)).filter(|name| is_word(name))
}

impl<'a> Idioms<'a> {
    pub fn new(code: &'a Code<'a>, branches: &'a Branches) -> Self {
        let is_body = |&at: &usize| {
            code.tokens[at] == b"{" && at + 1 < code.tokens.len() && code.body(at + 1) == Some(at)
        };
        let braces = (0..code.tokens.len()).filter(is_body);
        Self {
            code,
            branches,
            bodies: braces.filter_map(|at| Some((function_name(code, at)?, at))).collect(),
        }
    }

    /// The nearby part of the function that holds `at`.
    fn around(&self, at: usize) -> Range<usize> {
        let body = self.code.body(at).map_or(at..at + 1, |open| open..self.code.partner(open));
        body.start.max(at.saturating_sub(REACH))..body.end.max(at + 1).min(at + REACH)
    }

    fn are_alternatives(&self, one: usize, other: usize) -> bool {
        let offset = |at: usize| self.code.span(self.code.tokens[at]).start;
        self.branches.are_alternatives(offset(one), offset(other))
    }

    /// The places in `range` that have one of `words`, and are compiled along with `at`.
    fn find(
        &self,
        range: Range<usize>,
        words: &'static str,
        at: usize,
    ) -> impl Iterator<Item = usize> {
        range.filter(move |&it| {
            self.code.tokens[it].len() > 2
                && among(words, self.code.tokens[it])
                && !self.are_alternatives(it, at)
        })
    }

    fn has(&self, range: Range<usize>, words: &'static str, at: usize) -> bool {
        self.find(range, words, at).next().is_some()
    }

    /// The tokens between the parenthesis at `open` and its partner.
    fn inside(&self, open: usize) -> &[Token<'a>] {
        self.code.tokens.get(open + 1..self.code.partner(open).min(open + 32)).unwrap_or_default()
    }

    /// Whether the call at `at` opens a terminal in a way that could acquire it.
    fn opening(&self, at: usize) -> Sign {
        let (name, arguments) = (self.code.tokens[at], self.inside(at + 1));
        let path = arguments.split(|it| *it == b",").next().unwrap_or_default();
        let is_other = |it: &Token| among(NOT_A_TERMINAL, it) || among(NOT_TO_ACQUIRE, it);
        let is_terminal = |it: &Token| {
            has_any(it, "tty pty pts slave term line") && !has_any(it, "file empty pipeline")
        };
        match name {
            _ if !among("open fopen freopen", name) || arguments.iter().any(is_other) => {
                Sign::Absent
            }
            _ if path.iter().any(is_terminal) => Sign::Strong,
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
    fn opens_a_terminal(&self, at: usize) -> Sign {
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

    /// Whether the parent of the `fork` at `fork` exits at once, and leaves its child to go on.
    fn parent_exits(&self, fork: usize, is_main: bool) -> bool {
        let code = self.code;
        let variable = if code.near(fork, -1) == b"=" { code.near(fork, -2) } else { b"fork" };
        let tests = |close: usize| {
            let condition = self.inside(code.partner(close));
            let has = |pair: [&[u8]; 2]| condition.windows(2).any(|it| it == pair);
            let is_child =
                has([b"==", b"0"]) || has([b"0", b"=="]) || condition.first() == Some(&&b"!"[..]);
            let is_failure = has([b"<", b"0"]) || has([b"==", b"-"]);
            (condition.contains(&variable) && !is_failure).then_some(!is_child)
        };
        let is_parents = |exit: usize| {
            let is_bare = among(") else }", code.near(exit, -1));
            let start = if is_bare { exit } else { code.brace(exit).unwrap_or(exit) };
            let is_success = among(
                "0 ) EXIT_SUCCESS EX_OK",
                code.near(exit, if code.near(exit, 1) == b"(" { 2 } else { 1 }),
            );
            let labels = &code.tokens[exit.saturating_sub(24).max(fork)..exit];
            match code.near(start, -1) {
                _ if labels.iter().rfind(|it| among("case default", it))
                    == Some(&&b"default"[..]) =>
                {
                    is_success
                }
                b"else" => is_success,
                b")" => tests(start - 1) == Some(true),
                // After the child's own block.
                b"}" => {
                    let open = code.partner(start - 1);
                    is_success && code.near(open, -1) == b")" && tests(open - 1) == Some(false)
                }
                _ => false,
            }
        };
        let soon =
            (fork..self.around(fork).end).take_while(|&it| !has_any(code.tokens[it], "wait"));
        let exits = soon.filter(|&it| {
            among("exit _exit _Exit", code.tokens[it]) || (is_main && code.tokens[it] == b"return")
        });
        exits.take(6).any(is_parents)
    }

    fn detaches(&self, at: usize) -> Sign {
        let (code, near) = (self.code, self.around(at));
        let name = code.body(at).and_then(|brace| function_name(code, brace)).unwrap_or_default();
        let close_by = near.start.max(at.saturating_sub(96))..near.end.min(at + 96);
        let is_twin =
            |it: usize| among("setsid TIOCNOTTY", code.tokens[it]) && self.are_alternatives(it, at);
        let is_orphaned =
            |fork: Option<usize>| fork.is_some_and(|it| self.parent_exits(it, name == b"main"));
        let last_fork = self.find(near.start..at, "fork", at).last();
        let is_job = self.runs_a_program(at);
        if close_by.clone().any(is_twin) || (is_orphaned(last_fork) && !is_job) {
            return Sign::Strong;
        }
        let has = |pattern: &[Token]| {
            code.tokens[near.clone()].windows(pattern.len()).any(|it| it == pattern)
        };
        let is_loop = |it: usize| {
            code.near(it, -1) == b")" && among("for while", code.near(code.partner(it - 1), -1))
        };
        let closes_all = self
            .find(near.clone(), "close", at)
            .any(|it| is_loop(it) || (code.near(it, -2) == b"void" && is_loop(it - 3)))
            || (has(&[b"close", b"(", b"0"]) && has(&[b"close", b"(", b"2"]));
        let next_fork = self.find(at..near.end.min(at + 48), "fork", at).next();
        let signs = [
            (2, has_any(name, "daemon detach disassoc dissoc notty untty")),
            (2, is_orphaned(last_fork) || is_orphaned(next_fork)),
            (if is_job { 1 } else { 2 }, closes_all),
            (1, last_fork.is_some() && !is_job),
            (1, has(&[b"chdir", b"(", b"\"/\""])),
            (1, has(&[b"umask", b"(", b"0"])),
            (1, has(&[b"SIGHUP", b",", b"SIG_IGN"])),
        ];
        if signs.iter().filter(|it| it.1).map(|it| it.0).sum::<u32>() >= 2 {
            Sign::Weak
        } else {
            Sign::Absent
        }
    }

    fn runs_a_program(&self, at: usize) -> bool {
        (at..self.around(at).end)
            .any(|it| self.code.near(it, 1) == b"(" && has_any(self.code.tokens[it], "exec system"))
    }

    /// The variable that the call's result is put in, and the places after it that have that variable.
    fn result(&self, call: &Use) -> Option<(Token<'a>, impl Iterator<Item = usize>)> {
        let code = self.code;
        let start =
            if code.near(call.at, -1) == b")" { code.partner(call.at - 1) } else { call.at };
        let variable =
            Some(code.near(start, -2)).filter(|it| code.near(start, -1) == b"=" && is_word(it))?;
        let later =
            (call.at..self.around(call.at).end).filter(move |&it| code.tokens[it] == variable);
        Some((variable, later.take_while(|&it| code.near(it, 1) != b"=")))
    }

    /// Whether the expression from `first` to `last` is compared with 0 for equality.
    fn is_tested_for_0(&self, first: usize, last: usize) -> bool {
        let code = self.code;
        match [code.near(first, -2), code.near(first, -1), code.near(last, 1), code.near(last, 2)] {
            [_, b"!", ..]
            | [b"0", b"==" | b"!=", ..]
            | [.., b"==" | b"!=", b"0"]
            | [b"if", b"(", b")", _] => true,
            // An assignment in parentheses.
            [_, b"=", b")", b"==" | b"!="] => code.near(last, 3) == b"0",
            _ => false,
        }
    }

    /// Whether that expression is handed on, or compared with another ID.
    fn is_used_as_an_id(&self, first: usize, last: usize) -> bool {
        let code = self.code;
        let callee = code.parenthesis(first).map(|open| code.near(open, -1)).unwrap_or_default();
        let is_handed_on = among("( , - &", code.near(first, -1))
            && has_any(callee, "kill pgrp pgid ioctl waitpid");
        is_handed_on
            || (among("== !=", code.near(last, 1)) && has_any(code.near(last, 2), "pid pgrp pgid"))
    }

    /// Whether this `TIOCNOTTY` comes before the opening of another terminal.
    pub fn changes_terminal(&self, at: usize) -> bool {
        ![TAKES, "setsid login_tty"].into_iter().any(|it| self.has(self.around(at), it, at))
            && self.opens_a_terminal(at) > Sign::Absent
    }

    /// `None` for a use that the default serves.
    pub fn of(&self, call: &Use) -> Option<Idiom> {
        match (self.code.tokens[call.at], call.role) {
            (b"setpgrp", Role::Call(count)) => self.of_setpgrp(call, count),
            (b"getpgrp", Role::Call(count)) => self.of_getpgrp(call, count),
            _ => None,
        }
    }

    fn of_getpgrp(&self, call: &Use, count: usize) -> Option<Idiom> {
        let is_direct = self.is_tested_for_0(call.at, self.code.partner(call.list));
        let is_kept = || {
            self.result(call)
                .is_some_and(|(_, mut uses)| uses.any(|it| self.is_tested_for_0(it, it)))
        };
        let reason = "It tests for group 0, which meant \"no terminal\" and which nothing can restore; test whether /dev/tty opens instead.";
        (count > 0 && (is_direct || is_kept())).then_some(Idiom {
            cure: Cure::None,
            reason,
            is_strong: is_direct,
        })
    }

    fn of_setpgrp(&self, call: &Use, count: usize) -> Option<Idiom> {
        let (at, near) = (call.at, self.around(call.at));
        let idiom = |cure, sign: Sign, reason| {
            Some(Idiom { cure, reason, is_strong: sign == Sign::Strong })
        };
        if self.find(near.clone(), SHEDS, at).take(4).any(|it| self.changes_terminal(it)) {
            let reason =
                "It is beside a TIOCNOTTY and an open, which took a new terminal only in 4.3BSD.";
            return idiom(Cure::OldBsd, Sign::Strong, reason);
        }
        let bare = self.inside(call.list).iter().filter(|it| !among("( ) int long pid_t", it));
        let is_group_0 = matches!(
            bare.copied().collect::<Vec<_>>()[..],
            [b"0" | b"0L" | b"getpid", b",", b"0" | b"0L"]
        );
        if (count > 1 && !is_group_0) || self.has(near.start..at, "setsid daemon", at) {
            return None;
        }
        if count < 2 && self.has(at..near.end, "setsid", at) {
            return idiom(
                Cure::Dialect("lenient"),
                Sign::Weak,
                "The setsid after it fails, because the caller now leads a group.",
            );
        }
        let takes_by_request = self.has(at..near.end, TAKES, at);
        let terminal = if takes_by_request { Sign::Strong } else { self.opens_a_terminal(at) };
        let daemon = self.detaches(at);
        // A daemon that drops its terminal by request needs no session for that.
        let daemon = if [SHEDS, "setsid"].into_iter().any(|it| self.has(near.clone(), it, at)) {
            Sign::Absent
        } else {
            daemon
        };
        let sign = terminal.max(daemon);
        if is_group_0 {
            let is_job = sign == Sign::Absent
                && self.has(near.start..at, "fork vfork", at)
                && self.runs_a_program(at);
            let reason =
                "Group 0 shed the terminal in 4.3BSD, so that the next one opened was acquired.";
            return idiom(Cure::Dialect("bsd42"), sign, reason).filter(|_| !is_job);
        }

        let last = self.code.partner(call.list);
        let is_id = self.is_used_as_an_id(at, last);
        let (is_id, is_named_so, is_status) = match self.result(call) {
            Some((variable, uses)) => {
                let uses: Vec<usize> = uses.collect();
                let is_status = uses.iter().any(|&it| self.is_tested_for_0(it, it));
                (
                    uses.iter().any(|&it| self.is_used_as_an_id(it, it)),
                    has_any(variable, "grp group gid pid sid leader"),
                    is_status,
                )
            }
            None => (is_id, false, false),
        };
        match () {
            // Only Linux's returns 0.
            _ if !is_id && !is_named_so && (is_status || self.is_tested_for_0(at, last)) => None,
            _ if terminal > Sign::Absent && terminal >= daemon => idiom(
                Cure::Dialect("svr4"),
                sign,
                "A terminal is opened after it, which only System V's new session acquires.",
            ),
            _ if daemon > Sign::Absent => idiom(
                Cure::Dialect("svr4"),
                sign,
                "A daemon detaches here, and without System V's new session it keeps its terminal.",
            ),
            _ if is_id || is_named_so => {
                let sign = if is_id { Sign::Strong } else { Sign::Weak };
                idiom(
                    Cure::Dialect("posix"),
                    sign,
                    "Its result is used as the group's ID, but Linux returns 0.",
                )
            }
            _ => None,
        }
    }
}
