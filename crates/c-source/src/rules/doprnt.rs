//! Arguments lay in a row on the stack, so the address of one led to the rest. BSD's programs gave
//! that address to `_doprnt`, the inside of `printf`.
//!
//! ```c
//! error(format, first) char *format;       error(char *format, ...)
//! { _doprnt(format, &first, stderr); }     { ... va_start(list, format); vfprintf(stderr, format, list); ... }
//! ```

use super::variadic;
use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

pub fn mend(source: &Declarations, facts: &Facts, edits: &mut Edits) {
    let code = source.code;
    if source.own(b"_doprnt").any(|own| own.body().is_some()) {
        return;
    }
    for function in
        source.all.iter().filter(|each| !each.is_hosts && !source.calls(b"_doprnt").is_empty())
    {
        let (Some(list), Some(body)) = (function.list(), function.body()) else { continue };
        let last = code.near(code.partner(list), -1);
        let mentions: Vec<usize> =
            (body..code.partner(body)).filter(|&at| code.tokens[at] == last).collect();
        // As in `_doprnt(format, &last, stream)`, where the stream is not a structure made by hand.
        let is_the_idiom = |&at: &usize| {
            let near = [-5, -4, -2, -1, 1].map(|distance| code.near(at, distance));
            matches!(near, [b"_doprnt", b"(", b",", b"&", b","])
                && code.near(at, 2) != b"&"
                && code.partner(at - 4) < code.tokens.len()
        };
        if mentions.is_empty() || !mentions.iter().all(is_the_idiom) {
            continue;
        }
        let Some(last_named) = variadic::make(source, function, facts, edits) else { continue };
        edits.prelude += "extern int pgrp_old_vfprintf(void *, const char *, __builtin_va_list) __asm__(\"vfprintf\");";
        for at in mentions {
            let start = format!(
                "__builtin_va_list pgrp_list; __builtin_va_start(pgrp_list, {last_named});"
            );
            edits.replace(code, at - 5, format!("__extension__({{ {start} pgrp_old_vfprintf"));
            edits.remove(code, at - 3..at + 2);
            edits.replace(
                code,
                code.partner(at - 4),
                format!(", {}, pgrp_list); }})", code.spelling(at - 3..at - 2)),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_address_becomes_a_list() {
        let after = "extern int pgrp_old_vfprintf(void *, const char *, __builtin_va_list) __asm__(\"vfprintf\");
            e(); static pgrp_variadic_e(char *f, ...) {
                __extension__({ __builtin_va_list pgrp_list; __builtin_va_start(pgrp_list, f); pgrp_old_vfprintf(out, f, pgrp_list); });
            } e() __attribute__((__alias__(\"pgrp_variadic_e\")));";
        check(mend, "", "e(f, a) char *f; { _doprnt(f, &a, out); }", after);
    }
}
