//! A call declared a function for the rest of the file, and it could later turn out to be `static`
//! or to have another type. It could also be declared `static` inside a block. It gets its declaration
//! first.
//!
//! ```c
//!                                  static twice();
//! main() { return twice(2); }      main() { return twice(2); }
//! static twice(n) { ... }          static twice(n) { ... }
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::{Declaration, Scope, Storage, Unit};

const RULE: Rule = Rule { name: "declared-after-use", effect: "it is declared first" };
const INNER_STATIC: Rule =
    Rule { name: "static-in-a-block", effect: "it refers to the file's function" };
const VOID_FOR_INT: Rule =
    Rule { name: "void-for-int", effect: "it returns the int that it is declared to" };

pub fn mend(context: &Context, edits: &mut Edits) {
    let unit = context.unit;
    for first in unit.first_own_globals() {
        let Some(deciding) = deciding_declaration(unit, first) else { continue };
        make_inner_statics_extern(unit, first, edits);
        take_void_for_int(context, deciding, edits);
        declare_first(context, first, deciding, edits);
    }
}

/// The one that earlier uses have to agree with: a definition, or else a type that is not `int`.
fn deciding_declaration<'u>(
    unit: &'u Unit,
    first: &'u Declaration<'u>,
) -> Option<&'u Declaration<'u>> {
    let is_definition = |each: &&Declaration| {
        each.body.is_some() || (!each.is_function() && each.is(Storage::Static))
    };
    let returns_another_type = first.is_function() && !first.returns("int");
    unit.own_globals(first.name).find(is_definition).or(returns_another_type.then_some(first))
}

fn make_inner_statics_extern(unit: &Unit, first: &Declaration, edits: &mut Edits) {
    for inner in unit.own_globals(first.name).filter(|each| each.scope == Scope::Block) {
        if let Some((Storage::Static, keyword)) = inner.storage {
            edits.rewrite(&INNER_STATIC, inner.at).replace(keyword, "extern");
        }
    }
}

/// Mends a `void` function that is also declared as `int`. To pcc, the two were much the same.
fn take_void_for_int(context: &Context, deciding: &Declaration, edits: &mut Edits) {
    if deciding.returns("void")
        && context.unit.own_globals(deciding.name).any(|each| each.returns("int"))
        && let Some(void) = deciding.specifier(context.code, "void")
    {
        edits.rewrite(&VOID_FOR_INT, deciding.at).replace(void, "int");
    }
}

fn declare_first(
    context: &Context,
    first: &Declaration,
    deciding: &Declaration,
    edits: &mut Edits,
) {
    let callees = context.unit.calls(first.name).map(|call| call.callee());
    let early_call =
        callees.take_while(|it| it.start() < first.at).find(|&it| context.lacks_declaration(it));
    let is_static = deciding.is(Storage::Static);
    let starts_static = first.is(Storage::Static) && first.scope == Scope::File;
    let is_too_late = early_call.is_some() || (is_static && !starts_static);
    if !is_too_late || (context.is_ported(first.name) && !is_static) {
        return;
    }
    let model = if first.is_function() || first.scope == Scope::File { first } else { deciding };
    let storage = if is_static { "static" } else { "extern" };
    let declaration = match model.returns("int") {
        // A name for that type may not be declared yet.
        true => format!("int {}()", model.name.escape_ascii()),
        false => model.spelling_without_parameters(context.code),
    };
    let cause = early_call.map_or(first.at, |callee| callee.start());
    let place = context.unit.start_of_outermost(cause);
    edits.rewrite(&RULE, cause).before(place, format!("{storage} {declaration};"));
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_declaration_comes_first() {
        for (before, added) in [
            ("main() { twice(2); } static twice(n) { }", "static int twice();"),
            ("main() { f(2); } void f(n) { }", "extern void f();"),
            ("g() { f(); } h() { long f(); }", "extern long f();"),
            ("g() { f(); } h() { signal(1, f); } f() { }", "extern int f();"),
            ("extern char *f(), *g(); static char *f(n) { }", "static char *f();"),
            ("extern int t[]; static int t[] = { 1 };", "static int t[];"),
            ("g(f) int (*f)(); { f(); } static long f() { }", ""),
            ("static f(); g() { f(); } static f() { }", ""),
        ] {
            check(mend, "", before, &format!("{added} {before}"));
        }
    }

    #[test]
    fn a_function_of_its_own_may_have_the_hosts_name() {
        let text = "main() { strtok(); } char *strtok() { }";
        check(
            mend,
            "char *strtok(char *, char *);",
            text,
            &format!("char *strtok(char *, char *); extern char *strtok(); {text}"),
        );
    }

    #[test]
    fn a_block_may_declare_a_static_function() {
        check(
            mend,
            "",
            "g() { static int f(); } static f() { }",
            "static int f(); g() { extern int f(); } static f() { }",
        );
    }
}
