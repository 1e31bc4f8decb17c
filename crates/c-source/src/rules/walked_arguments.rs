//! A function like `printf` gave the address of its last parameter to another, which walked along
//! the stack from there. Where arguments travel in registers, they are first laid in a row.
//!
//! ```c
//! say(format, a) char *format;     say(char *format, ...)
//! { print(format, &a); }           { int a[16] = the arguments; print(format, &a[0]); }
//! ```

use super::variadic;
use crate::declarations::{Declarations, Definition};
use crate::edits::Edits;
use crate::facts::Facts;
use crate::lexer::Token;

const DOUBT: &str = "the arguments are reached through this address, and each is given 8 bytes; \
                     if the code steps by sizeof(int), rewrite it with <stdarg.h>";

pub fn mend(source: &Declarations, facts: &Facts, edits: &mut Edits) {
    if facts.has_arguments_in_a_row {
        return;
    }
    let code = source.code;
    for function in source.definitions().filter(|function| is_like_printf(source, function)) {
        let last = function.last_parameter();
        let mentions = function.mentions_in_body(last);
        if mentions.is_empty() || !mentions.iter().all(|&at| is_handed_on(source, at)) {
            continue;
        }
        let Some(last_named) = variadic::make(source, &function, facts, edits) else { continue };
        // Through a cast, the address could be of anything.
        let cast = mentions.iter().copied().find(|&at| code.near(at, -2) == b")");
        edits.doubts.extend(cast.map(|at| (at, DOUBT)));

        let element = if cast.is_some() { "long" } else { "int" };
        let row = row_of_arguments(element, last, &last_named);
        // The old body becomes an inner block, so that its declarations still come first.
        edits.after(code, function.body, format!(" {row} {{"));
        edits.before(code, code.partner(function.body), "}");
        mentions.into_iter().for_each(|at| edits.after(code, at, "[0]"));
    }
}

/// Its first parameter is declared as a string, and its last is not declared.
fn is_like_printf(source: &Declarations, function: &Definition) -> bool {
    let first = source.code.near(function.list, 1);
    let declared = source.within(source.code.partner(function.list)..function.body);
    declared.iter().any(|each| each.name == first && source.type_of(each) == "char*")
        && declared.iter().all(|each| each.name != function.last_parameter())
}

/// Its address is the last argument of a function that is not the library's.
fn is_handed_on(source: &Declarations, at: usize) -> bool {
    let code = source.code;
    let callee = code.parenthesis(at).map(|list| code.near(list, -1)).unwrap_or_default();
    let is_own = source.own(callee).next().is_some()
        || source.calls(callee).first().is_some_and(|call| call.argument_count > 1);
    code.near(at, -1) == b"&"
        && code.near(at, 1) == b")"
        && is_own
        && source.hosts(callee).next().is_none()
        && callee != b"ioctl"
}

/// C that declares the array `name`, and fills it with the arguments after `last_named`.
fn row_of_arguments(element: &str, name: Token, last_named: &str) -> String {
    let name = name.escape_ascii();
    format!(
        "{element} {name}[16]; {{ __builtin_va_list pgrp_list; int pgrp_at; __builtin_va_start(pgrp_list, {last_named});\
         for (pgrp_at = 0; pgrp_at < 16; pgrp_at++) {name}[pgrp_at] = __builtin_va_arg(pgrp_list, long); }}"
    )
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_arguments_are_laid_in_a_row() {
        let after = "say(); static pgrp_variadic_say(char *f, ...) {
            int a[16]; { __builtin_va_list pgrp_list; int pgrp_at; __builtin_va_start(pgrp_list, f);
            for (pgrp_at = 0; pgrp_at < 16; pgrp_at++) a[pgrp_at] = __builtin_va_arg(pgrp_list, long); }
            { print(f, &a[0]); } } say() __attribute__((__alias__(\"pgrp_variadic_say\")));";
        check(mend, "", "say(f, a) char *f; { print(f, &a); }", after);
    }
}
