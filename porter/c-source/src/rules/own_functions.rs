//! GCC gets two things wrong about a program's own versions of the library's functions.
//!
//! ```c
//!                                  extern stty();
//! stty(fd, modes) { ... }          stty(fd, modes) { ... }
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::Storage;
use pgrp_vocabulary::OLD_PREFIX;

const DECLARED: Rule =
    Rule { name: "own-function", effect: "it is declared, so that it takes the layer's symbol" };
const CALLOC: Rule = Rule { name: "own-calloc", effect: "GCC may not turn it into a loop" };

pub fn mend(context: &Context, edits: &mut Edits) {
    if !context.facts.is_clang {
        declare_renamed_definitions(context, edits);
        spare_calloc(context, edits);
    }
}

/// A program's own `sigvec` or `stty` takes the layer's symbol, so that its other files reach it.
/// The header's pragma sees to that, except that GCC overlooks a definition that was never declared.
fn declare_renamed_definitions(context: &Context, edits: &mut Edits) {
    let renamings =
        context.code.renamings().filter(|(_, it)| it.starts_with(OLD_PREFIX.as_bytes()));
    for first in renamings.filter_map(|(name, _)| context.unit.own_globals(name).next()) {
        let is_called_earlier =
            context.unit.calls(first.name).any(|it| it.callee().start() < first.at);
        if first.body.is_some() && !first.is(Storage::Static) && !is_called_earlier {
            let heading = match first.has_prototype() {
                true => first.spelling(context.code),
                false => first.spelling_without_parameters(context.code),
            };
            edits
                .rewrite(&DECLARED, first.at)
                .before(first.specifiers.start, format!("extern {heading};"));
        }
    }
}

/// Old shells bring their own allocator. GCC would turn the `malloc` and the clearing inside their
/// `calloc` into a call of `calloc`.
fn spare_calloc(context: &Context, edits: &mut Edits) {
    if let Some(calloc) = context.unit.definition(b"calloc") {
        edits
            .rewrite(&CALLOC, calloc.declaration.at)
            .pragma("GCC optimize(\"no-optimize-strlen\")");
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_a_definition_that_was_never_declared_gets_a_declaration() {
        let pragma = "#pragma redefine_extname stty pgrp_old_stty";
        check(mend, pragma, "stty(a) { }", "extern stty(); stty(a) { }");
        for text in ["int stty(); stty(a) { }", "static stty(a) { }"] {
            check(mend, pragma, text, text);
        }
    }
}
