//! What a call was meant to do, going by the code around it.
//!
//! Only a fixed number of tokens on each side is looked at, so time is linear in the number of calls.

mod daemon;
mod result;
mod terminal;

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
        let reason = "It tests for group 0, which meant \"no terminal\" and which nothing can restore; \
                      test whether /dev/tty opens instead.";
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
        // A daemon that drops its terminal by request needs no session for that.
        let daemon = if [SHEDS, "setsid"].into_iter().any(|it| self.has(near.clone(), it, at)) {
            Sign::Absent
        } else {
            self.detaches(at)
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
