//! Arguments lay in a row on the stack, so the address of one led to the rest. BSD's programs gave
//! that address to `_doprnt`, the inside of `printf`.
//!
//! ```c
//! error(format, first) char *format;       error(char *format, ...)
//! { _doprnt(format, &first, stderr); }     { ... va_start(list, format); vfprintf(stderr, format, list); ... }
//! ```

use super::{Context, variadic};
use crate::edits::{Edits, Rule};
use crate::syntax::{Call, Expression};

const RULE: Rule = Rule { name: "doprnt", effect: "it is variadic, and calls vfprintf" };
const VFPRINTF: &str =
    "extern int pgrp_old_vfprintf(void *, const char *, __builtin_va_list) __asm__(\"vfprintf\");";

pub fn mend(context: &Context, edits: &mut Edits) {
    let unit = context.unit;
    if unit.calls(b"_doprnt").next().is_none() || unit.definition(b"_doprnt").is_some() {
        return;
    }
    for function in unit.definitions().filter(|it| variadic::can_make(context, it)) {
        let Some(last) = function.parameters.last() else { continue };
        let uses = unit.uses_of_parameter(&function, last);
        let calls: Option<Vec<Doprnt>> = uses.into_iter().map(Doprnt::that_is_given).collect();
        let Some(calls) = calls.filter(|calls| !calls.is_empty()) else { continue };

        let mut rewrite = edits.rewrite(&RULE, function.declaration.at);
        let last_named = variadic::make(context, &function, rewrite.prelude(VFPRINTF));
        let start =
            format!("__builtin_va_list pgrp_list; __builtin_va_start(pgrp_list, {last_named});");
        // The stream stays where it is, and the format moves to after it.
        for Doprnt { call, format, stream } in calls {
            rewrite.wrap(call.expression().tokens(), format!("__extension__({{ {start}"), "; })");
            rewrite.replace(call.callee().key(), "pgrp_old_vfprintf");
            rewrite.remove(format.start()..stream.start());
            rewrite.wrap(stream.tokens(), "", format!(", {}, pgrp_list", format.spelling()));
        }
    }
}

/// `_doprnt(format, &last, stream)`.
struct Doprnt<'u> {
    call: Call<'u>,
    format: Expression<'u>,
    stream: Expression<'u>,
}

impl<'u> Doprnt<'u> {
    /// Finds the one that has a parameter's address, unless its stream is a structure made by hand.
    fn that_is_given(parameter: Expression<'u>) -> Option<Self> {
        let (call, 1) = parameter.address()?.as_argument()? else { return None };
        let (format, stream) = (call.argument(0)?, call.argument(2)?);
        let is_made_by_hand = stream.operands().any(|it| it.address() == Some(stream));
        let is_doprnt = call.callee().name() == Some(b"_doprnt") && call.arguments().len() == 3;
        (is_doprnt && !is_made_by_hand).then_some(Self { call, format, stream })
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
