//! A function took a few spare words, and passed them on to `printf` or to another like itself. Any
//! of them may be a pointer into the C library, or a `long`, which no `int` holds. So a parameter
//! that is only passed on in that way becomes a `long`.
//!
//! ```c
//! say(format, a) char *format;     say(format, a) long a; char *format;
//! { printf(format, a); }           { printf(format, a); }
//! ```

use crate::declarations::{Declaration, Declarations};
use crate::edits::Edits;
use crate::facts::Facts;
use crate::lexer::{Token, is_any, is_word};
use std::collections::HashMap;

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    for function in source.all.iter().filter(|each| !each.is_hosts) {
        let (Some(list), Some(body)) = (function.list(), function.body()) else { continue };
        let mut spare = spare_parameters(source, function, list, body);
        // In a definition with a prototype, or one that is made variadic, the types must stay.
        let has_prototype = source.own(function.name).take(16).any(|each| {
            each.body().is_none() && each.list().is_some_and(|list| code.near(list, 1) != b")")
        });
        if has_prototype || spare.contains_key(&b"pgrp_va_alist"[..]) {
            continue;
        }
        for at in body..code.partner(body) {
            if let Some(is_passed_on) = spare.get_mut(code.tokens[at]) {
                *is_passed_on =
                    Some(is_passed_on.unwrap_or(true) && is_an_untyped_argument(source, at));
            }
        }
        for at in
            (list..code.partner(list)).filter(|&at| spare.get(code.tokens[at]) == Some(&Some(true)))
        {
            edits.after(
                code,
                function.declarator.end - 1,
                format!(" long {};", code.tokens[at].escape_ascii()),
            );
        }
    }
}

/// Those that have no declaration. Each will get whether it is only passed on, once it is used.
fn spare_parameters<'a>(
    source: &Declarations<'a>,
    function: &Declaration,
    list: usize,
    body: usize,
) -> HashMap<Token<'a>, Option<bool>> {
    let tokens = &source.code.tokens[list + 1..source.code.partner(list).max(list + 1)];
    let has_only_names = tokens
        .chunks(2)
        .all(|pair| is_word(pair[0]) && pair.get(1).is_none_or(|next| *next == b","));
    let mut spare: HashMap<Token, _> =
        tokens.iter().step_by(2).filter(|_| has_only_names).map(|&name| (name, None)).collect();
    for declared in source
        .within(function.declarator.end..body)
        .iter()
        .filter(|each| each.name != b"pgrp_va_alist")
    {
        spare.remove(declared.name);
    }
    spare
}

/// Whether it is a whole argument, after the first, for which the function has no type.
fn is_an_untyped_argument(source: &Declarations, at: usize) -> bool {
    let code = source.code;
    let Some(list) = code.parenthesis(at).filter(|&list| code.tokens[list] == b"(") else {
        return false;
    };
    let callee = code.near(list, -1);
    let has_no_type = match source.named(callee).next() {
        None => {
            is_word(callee)
                && !is_any(callee, &["if", "while", "for", "switch", "return", "sizeof"])
        }
        Some(host) if host.is_hosts => {
            callee.ends_with(b"printf")
                && !callee.ends_with(b"nprintf")
                && !callee.starts_with(b"v")
        }
        Some(own) => own.list().is_some_and(|list| {
            code.near(list, 1) == b")"
                || (own.body().is_some() && is_any(code.near(list, 2), &[",", ")"]))
        }),
    };
    has_no_type && code.near(at, -1) == b"," && is_any(code.near(at, 1), &[",", ")"])
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_what_is_just_passed_on_is_widened() {
        let body = "char *f; { printf(f, a, b); return b < 0; }";
        check(
            mend,
            "",
            &format!("say(f, a, b, c) {body}"),
            &format!("say(f, a, b, c) long a; {body}"),
        );
    }
}
