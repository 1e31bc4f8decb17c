//! Before C99, GCC made a function of a plain `inline`, and none of an `extern inline`. C99 does the
//! opposite. A weak function serves both: it is there if the link needs it, and else gives way.
//!
//! ```c
//!                                    #pragma weak f
//! inline f() { ... }                 inline f() { ... } extern __typeof__(f) f;
//! ```
//!
//! C99's own pattern, with `inline` in a header and `extern` in one source, is left as it is.

use super::Context;
use crate::edits::{Edits, Rule};
use crate::lexer::is_any;
use crate::syntax::{Declaration, Definition, Scope, Storage};

const RULE: Rule = Rule { name: "gnu-inline", effect: "it links as it did before C99 too" };

pub fn mend(context: &Context, edits: &mut Edits) {
    if context.facts.has_iso_inline {
        let inline = context.unit.definitions().filter(|it| is_inline(context, it.declaration));
        inline.for_each(|function| mend_one(context, &function, edits));
    }
}

fn is_inline(context: &Context, declaration: &Declaration) -> bool {
    let mut specifiers = declaration.specifiers.clone().map(|at| context.code.token(at));
    specifiers.any(|word| is_any(word, &["inline", "__inline", "__inline__"]))
}

fn mend_one(context: &Context, function: &Definition, edits: &mut Edits) {
    let (own, code) = (function.declaration, context.code);
    let all = || context.unit.declarations(own.name).filter(|it| it.scope == Scope::File);
    let has_chosen = |it: &Declaration| {
        let mut heading = (it.specifiers.start..it.declarator.end).map(|at| code.token(at));
        heading.any(|word| is_any(word, &["gnu_inline", "__gnu_inline__"]))
    };
    if all().any(|it| it.is(Storage::Static) || has_chosen(it)) {
        return;
    }
    let (name, is_in_a_header) = (own.name.escape_ascii(), code.file(own.at).ends_with(b".h"));
    if own.is(Storage::Extern) && all().any(|it| it.body.is_some() && it.at > own.at) {
        let attribute = "__attribute__((__gnu_inline__))";
        edits.rewrite(&RULE, own.at).before(own.specifiers.start, attribute);
    } else if own.is(Storage::Extern) && is_in_a_header {
        edits.rewrite(&RULE, own.at).pragma(&format!("weak {name}"));
    } else if !is_in_a_header && all().all(|it| is_inline(context, it) && !it.is(Storage::Extern)) {
        edits
            .rewrite(&RULE, own.at)
            .pragma(&format!("weak {name}"))
            .after(function.closing_brace(), format!("extern __typeof__({name}) {name};"));
    }
}
