//! A function took a few spare words, and passed them on to `printf` or to another like itself. Any
//! of them may be a pointer into the C library, or a `long`, which no `int` holds. So a parameter
//! that is only passed on in that way becomes a `long`.
//!
//! ```c
//! say(format, a) char *format;     say(format, a) long a; char *format;
//! { printf(format, a); }           { printf(format, a); }
//! ```

use crate::declarations::{Declarations, Definition};
use crate::edits::Edits;
use crate::facts::Facts;
use crate::lexer::{Token, is_any, is_word};
use std::collections::HashSet;

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    for function in source.definitions() {
        let spare = spare_parameters(source, &function);
        // In a definition with a prototype, or one that is made variadic, the types must stay.
        if has_prototype(source, function.declaration.name) || spare.contains(&b"pgrp_va_alist"[..])
        {
            continue;
        }
        let widened = only_passed_on(source, &function, &spare);
        let end_of_heading = function.declaration.declarator.end - 1;
        for &name in &code.tokens[function.list..code.partner(function.list)] {
            if widened.contains(name) {
                edits.after(code, end_of_heading, format!(" long {};", name.escape_ascii()));
            }
        }
    }
}

fn has_prototype(source: &Declarations, name: Token) -> bool {
    let has_parameters = |list| source.code.near(list, 1) != b")";
    let mut declarations = source.own(name).take(16);
    declarations.any(|each| each.body().is_none() && each.list().is_some_and(has_parameters))
}

/// Those that have no declaration.
fn spare_parameters<'a>(source: &Declarations<'a>, function: &Definition) -> HashSet<Token<'a>> {
    let list = function.list;
    let tokens = &source.code.tokens[list + 1..source.code.partner(list).max(list + 1)];
    let is_a_name =
        |pair: &[Token]| is_word(pair[0]) && pair.get(1).is_none_or(|next| *next == b",");
    if !tokens.chunks(2).all(is_a_name) {
        return HashSet::new();
    }
    let mut spare: HashSet<Token> = tokens.iter().step_by(2).copied().collect();
    for declared in source.within(function.declaration.declarator.end..function.body) {
        if declared.name != b"pgrp_va_alist" {
            spare.remove(declared.name);
        }
    }
    spare
}

/// Those of `spare` that the body passes on, and uses in no other way.
fn only_passed_on<'a>(
    source: &Declarations<'a>,
    function: &Definition,
    spare: &HashSet<Token>,
) -> HashSet<Token<'a>> {
    let (mut passed_on, mut used_otherwise) = (HashSet::new(), HashSet::new());
    let tokens = &source.code.tokens;
    for at in function.tokens_of_body().filter(|&at| spare.contains(tokens[at])) {
        match is_an_untyped_argument(source, at) {
            true => passed_on.insert(tokens[at]),
            false => used_otherwise.insert(tokens[at]),
        };
    }
    &passed_on - &used_otherwise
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
