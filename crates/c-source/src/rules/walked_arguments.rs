//! A function like `printf` gave the address of its last parameter to another, which walked along
//! the stack from there. Where arguments travel in registers, they are first laid in a row.
//!
//! ```c
//! say(format, a) char *format;     say(char *format, ...)
//! { print(format, &a); }           { int a[16] = the arguments; print(format, &a[0]); }
//! ```

use super::variadic;
use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

const DOUBT: &str = "the arguments are reached through this address, and each is given 8 bytes; \
                     if the code steps by sizeof(int), rewrite it with <stdarg.h>";

pub fn mend(source: &Declarations, facts: &Facts, edits: &mut Edits) {
    let code = source.code;
    for function in source.all.iter().filter(|each| !each.is_hosts && !facts.has_arguments_in_a_row)
    {
        let (Some(list), Some(body)) = (function.list(), function.body()) else { continue };
        let (last, declared) =
            (code.near(code.partner(list), -1), source.within(code.partner(list)..body));
        let has_format = declared
            .iter()
            .any(|each| each.name == code.near(list, 1) && source.type_of(each) == "char*");
        if !has_format || declared.iter().any(|each| each.name == last) {
            continue;
        }
        let mentions: Vec<usize> =
            (body..code.partner(body)).filter(|&at| code.tokens[at] == last).collect();
        // It is the last argument of a function that is not the library's.
        let is_handed_on = |&at: &usize| {
            let callee = code.parenthesis(at).map(|list| code.near(list, -1)).unwrap_or_default();
            let is_own = source.own(callee).next().is_some()
                || source.calls(callee).first().is_some_and(|call| call.argument_count > 1);
            code.near(at, -1) == b"&"
                && code.near(at, 1) == b")"
                && is_own
                && source.hosts(callee).next().is_none()
                && callee != b"ioctl"
        };
        if mentions.is_empty() || !mentions.iter().all(is_handed_on) {
            continue;
        }
        let Some(last_named) = variadic::make(source, function, facts, edits) else { continue };
        // Through a cast, the address could be of anything.
        let cast = mentions.iter().copied().find(|&at| code.near(at, -2) == b")");
        edits.doubts.extend(cast.map(|at| (at, DOUBT)));
        let (name, kind) = (last.escape_ascii(), if cast.is_some() { "long" } else { "int" });
        edits.after(code, body, format!(
            " {kind} {name}[16]; {{ __builtin_va_list pgrp_list; int pgrp_at; __builtin_va_start(pgrp_list, {last_named});\
             for (pgrp_at = 0; pgrp_at < 16; pgrp_at++) {name}[pgrp_at] = __builtin_va_arg(pgrp_list, long); }} {{"
        ));
        edits.before(code, code.partner(body), "}");
        mentions.into_iter().for_each(|at| edits.after(code, at, "[0]"));
    }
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
