//! Signs that the code is detaching a daemon.

use super::{Idioms, Sign, function_name, has_any};
use crate::c::lexer::{Token, among};

impl Idioms<'_> {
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

    pub(super) fn detaches(&self, at: usize) -> Sign {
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

    pub(super) fn runs_a_program(&self, at: usize) -> bool {
        (at..self.around(at).end)
            .any(|it| self.code.near(it, 1) == b"(" && has_any(self.code.tokens[it], "exec system"))
    }
}
