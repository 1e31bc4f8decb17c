//! `<varargs.h>`: a function took `va_alist` for its last parameter, and callers knew no prototype.
//! It gets a prototype under another name, and its own name becomes an alias that has none.
//!
//! ```c
//! sum(n, va_alist) va_dcl { ... }      sum(); static pgrp_variadic_sum(int n, ...) { ... }
//!                                      sum() __attribute__((alias("pgrp_variadic_sum")));
//! ```

use super::{Context, variadic};
use crate::edits::{Edits, Rewrite, Rule};
use crate::syntax::Expression;

const RULE: Rule = Rule { name: "varargs", effect: "it is variadic" };

/// What include/pgrp/old/varargs.h makes of `va_alist`, and gives to `va_start` for a parameter.
const LIST: &[u8] = b"pgrp_va_alist";
const LAST_NAMED: &[u8] = b"pgrp_va_last";

pub fn mend(context: &Context, edits: &mut Edits) {
    let unit = context.unit;
    let with_list =
        unit.definitions().filter(|it| it.parameters.last().is_some_and(|it| it.name == LIST));
    for function in with_list.filter(|it| variadic::can_make(context, it)) {
        let mut rewrite = edits.rewrite(&RULE, function.declaration.at);
        let last_named = variadic::make(context, &function, &mut rewrite);
        for placeholder in unit.references_in(&function, LAST_NAMED) {
            rewrite.replace(placeholder.key(), &last_named);
        }
        let fetches = unit.references_in(&function, b"__builtin_va_arg");
        for type_name in fetches.into_iter().filter_map(|it| it.call()?.argument(1)) {
            promote(type_name, &mut rewrite);
        }
    }
}

/// Has `va_arg(list, char)` take a whole word, as it did.
fn promote(type_name: Expression, rewrite: &mut Rewrite) {
    let Some(ty) = type_name.named_type() else { return };
    for wide in ["int", "double"].into_iter().filter(|wide| !ty.is(wide) && ty.promoted().is(wide))
    {
        rewrite.replace_all(type_name.tokens(), wide);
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
