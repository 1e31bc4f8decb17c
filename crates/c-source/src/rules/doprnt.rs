//! Arguments lay in a row on the stack, so the address of one led to the rest. BSD's programs gave
//! that address to `_doprnt`, the inside of `printf`.
//!
//! ```c
//! error(format, first) char *format;       error(char *format, ...)
//! { _doprnt(format, &first, stderr); }     { ... va_start(list, format); vfprintf(stderr, format, list); ... }
//! ```

use super::variadic;
use crate::code::Code;
use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

const VFPRINTF: &str =
    "extern int pgrp_old_vfprintf(void *, const char *, __builtin_va_list) __asm__(\"vfprintf\");";

pub fn mend(source: &Declarations, facts: &Facts, edits: &mut Edits) {
    if source.calls(b"_doprnt").is_empty() || source.defines_function(b"_doprnt") {
        return;
    }
    let code = source.code;
    for function in source.definitions() {
        let mentions = function.mentions_in_body(function.last_parameter());
        if mentions.is_empty() || !mentions.iter().all(|&at| is_given_to_doprnt(code, at)) {
            continue;
        }
        let Some(last_named) = variadic::make(source, &function, facts, edits) else { continue };
        edits.prelude += VFPRINTF;
        mentions.into_iter().for_each(|at| call_vfprintf(code, at, &last_named, edits));
    }
}

/// As in `_doprnt(format, &last, stream)`, where the stream is not a structure made by hand.
fn is_given_to_doprnt(code: &Code, last: usize) -> bool {
    let near = [-5, -4, -2, -1, 1].map(|distance| code.near(last, distance));
    matches!(near, [b"_doprnt", b"(", b",", b"&", b","])
        && code.near(last, 2) != b"&"
        && code.partner(last - 4) < code.tokens.len()
}

/// The stream stays where it is, and the format moves to after it.
fn call_vfprintf(code: &Code, last: usize, last_named: &str, edits: &mut Edits) {
    let (name, open, format, stream) = (last - 5, last - 4, last - 3, last + 2);
    let start =
        format!("__builtin_va_list pgrp_list; __builtin_va_start(pgrp_list, {last_named});");
    let end = format!(", {}, pgrp_list); }})", code.spelling(format..format + 1));
    edits.replace(code, name, format!("__extension__({{ {start} pgrp_old_vfprintf"));
    edits.remove(code, format..stream);
    edits.replace(code, code.partner(open), end);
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
