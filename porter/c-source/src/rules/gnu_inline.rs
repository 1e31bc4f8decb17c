//! Before C99, GCC made a function of a plain `inline`, and none of an `extern inline`. C99 does the
//! opposite. A weak function serves both: it is there if the link needs it, and else gives way.
//!
//! ```c
//!                                    #pragma weak f
//! inline f() { ... }                 inline f() { ... } extern __typeof__(f) f;
//! ```
//!
//! A plain `inline` in a header is also half of C99's own pattern. A weak function is not inlined,
//! so optimised code gets one there only if it has K&R definitions.

use super::Context;
use crate::edits::{Edits, Rule};
use crate::lexer::is_any;
use crate::syntax::{Declaration, Definition, Scope, Storage};

const RULE: Rule = Rule { name: "gnu-inline", effect: "it links as it did before C99 too" };

pub fn mend(context: &Context, edits: &mut Edits) {
    inline_functions(context).for_each(|function| mend_one(context, &function, edits));
    if context.unit.has_old_definition() {
        mend_headers(context, edits);
    }
}

/// For code that is not optimised.
pub fn mend_every_header(context: &Context, edits: &mut Edits) {
    if !context.unit.has_old_definition() {
        mend_headers(context, edits);
    }
}

/// Those that are not `static`, and whose meaning is left to the language.
fn inline_functions<'u>(context: &Context<'u>) -> impl Iterator<Item = Definition<'u>> {
    let is_settled = |it: &Declaration| {
        it.is(Storage::Static) || has_in_heading(context, it, &["gnu_inline", "__gnu_inline__"])
    };
    context.unit.definitions().filter(move |it| {
        context.facts.has_iso_inline
            && is_inline(context, it.declaration)
            && !declarations(context, it).any(is_settled)
    })
}

fn declarations<'u>(
    context: &Context<'u>,
    function: &Definition,
) -> impl Iterator<Item = &'u Declaration<'u>> {
    context.unit.declarations(function.declaration.name).filter(|it| it.scope == Scope::File)
}

fn is_inline(context: &Context, declaration: &Declaration) -> bool {
    let mut specifiers = declaration.specifiers.clone().map(|at| context.code.token(at));
    specifiers.any(|word| is_any(word, &["inline", "__inline", "__inline__"]))
}

fn has_in_heading(context: &Context, declaration: &Declaration, words: &[&str]) -> bool {
    let mut heading = declaration.specifiers.start..declaration.declarator.end;
    heading.any(|at| is_any(context.code.token(at), words))
}

fn is_in_a_header(context: &Context, function: &Definition) -> bool {
    context.code.file(function.declaration.at).ends_with(b".h")
}

fn mend_one(context: &Context, function: &Definition, edits: &mut Edits) {
    let own = function.declaration;
    if !own.is(Storage::Extern) {
        if !is_in_a_header(context, function) {
            make_a_weak_function(context, function, edits);
        }
    } else if declarations(context, function).any(|it| it.body.is_some() && it.at > own.at) {
        let attribute = "__attribute__((__gnu_inline__))";
        edits.rewrite(&RULE, own.at).before(own.specifiers.start, attribute);
    } else {
        edits.rewrite(&RULE, own.at).pragma(&format!("weak {}", own.name.escape_ascii()));
    }
}

/// Mends only those that this source uses, and that the link may therefore need.
fn mend_headers(context: &Context, edits: &mut Edits) {
    for function in inline_functions(context).filter(|it| is_in_a_header(context, it)) {
        let is_used = context.unit.global_references(function.declaration.name).next().is_some();
        let is_forced = declarations(context, &function)
            .any(|it| has_in_heading(context, it, &["always_inline", "__always_inline__"]));
        if is_used && !is_forced {
            make_a_weak_function(context, &function, edits);
        }
    }
}

/// Does nothing where C99 already makes a function.
fn make_a_weak_function(context: &Context, function: &Definition, edits: &mut Edits) {
    if declarations(context, function).all(|it| is_inline(context, it) && !it.is(Storage::Extern)) {
        let name = function.declaration.name.escape_ascii();
        edits
            .rewrite(&RULE, function.declaration.at)
            .pragma(&format!("weak {name}"))
            .after(function.closing_brace(), format!("extern __typeof__({name}) {name};"));
    }
}
