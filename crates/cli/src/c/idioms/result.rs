//! What the code does with a call's result.

use super::{Idioms, has_any};
use crate::c::lexer::{Token, among, is_word};
use crate::c::uses::Use;

impl<'a> Idioms<'a> {
    /// The variable that the call's result is put in, and the places after it that have that variable.
    pub(super) fn result(&self, call: &Use) -> Option<(Token<'a>, impl Iterator<Item = usize>)> {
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
    pub(super) fn is_tested_for_0(&self, first: usize, last: usize) -> bool {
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
    pub(super) fn is_used_as_an_id(&self, first: usize, last: usize) -> bool {
        let code = self.code;
        let callee = code.parenthesis(first).map(|open| code.near(open, -1)).unwrap_or_default();
        let is_handed_on = among("( , - &", code.near(first, -1))
            && has_any(callee, "kill pgrp pgid ioctl waitpid");
        let is_id = |token: Token| has_any(token, "pid pgrp pgid");
        let before = code.near(first, if code.near(first, -2) == b")" { -4 } else { -2 });
        is_handed_on
            || (among("== !=", code.near(last, 1)) && is_id(code.near(last, 2)))
            || (among("== !=", code.near(first, -1)) && is_id(before))
            || (among("> <=", code.near(last, 1)) && code.near(last, 2) == b"0")
    }
}
