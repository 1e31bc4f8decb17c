//! `<varargs.h>`: a function took `va_alist` for its last parameter, and callers knew no prototype.
//! It gets a prototype under another name, and its own name becomes an alias that has none.
//!
//! ```c
//! sum(n, va_alist) va_dcl { ... }      sum(); static pgrp_variadic_sum(int n, ...) { ... }
//!                                      sum() __attribute__((alias("pgrp_variadic_sum")));
//! ```

use super::variadic;
use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;
use crate::lexer::is_any;

pub fn mend(source: &Declarations, facts: &Facts, edits: &mut Edits) {
    let code = source.code;
    for function in source.definitions().filter(|each| each.last_parameter() == b"pgrp_va_alist") {
        let Some(last_named) = variadic::make(source, &function, facts, edits) else { continue };
        for at in function.tokens_of_body() {
            if code.tokens[at] == b"pgrp_va_last" {
                edits.replace(code, at, last_named.clone());
            } else if code.tokens[at] == b"__builtin_va_arg" {
                widen(source, at, edits);
            }
        }
    }
}

/// `va_arg(list, char)` took a whole word.
fn widen(source: &Declarations, call: usize, edits: &mut Edits) {
    let code = source.code;
    let close = code.partner(call + 1);
    if close < code.tokens.len()
        && code.near(close, -2) == b","
        && is_any(code.near(close, -1), &["char", "short", "float"])
    {
        edits.replace(
            code,
            close - 1,
            if code.near(close, -1) == b"float" { "double" } else { "int" },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_function_becomes_variadic() {
        let before =
            "char *f(s, n, pgrp_va_alist) char *s; int pgrp_va_alist; { start(a, pgrp_va_last); }";
        let after = "char *f(); static char *pgrp_variadic_f(char *s, int n, ...) { start(a, n); }
                     char *f() __attribute__((__alias__(\"pgrp_variadic_f\")));";
        check(mend, "", before, after);
    }
}
