//! A call declared a function for the rest of the file, and it could later turn out to be `static`
//! or to have another type. It could also be declared `static` inside a block. It gets its declaration
//! first.
//!
//! ```c
//!                                  static twice();
//! main() { return twice(2); }      main() { return twice(2); }
//! static twice(n) { ... }          static twice(n) { ... }
//! ```

use super::host_gives_way::is_ported;
use crate::declarations::{Declaration, Declarations, Scope};
use crate::edits::Edits;
use crate::facts::Facts;
use crate::lexer::Token;

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    for name in source.firsts().map(|first| first.name) {
        let Some(first) = source.own(name).next() else { continue };
        let Some(deciding) = deciding_declaration(source, first) else { continue };
        make_inner_statics_extern(source, name, edits);
        take_void_for_int(source, deciding, edits);
        declare_first(source, first, deciding, edits);
    }
}

/// The one that earlier uses have to agree with: a definition, or else a type that is not `int`.
fn deciding_declaration<'a>(
    source: &'a Declarations,
    first: &'a Declaration<'a>,
) -> Option<&'a Declaration<'a>> {
    let is_definition = |each: &&Declaration| {
        each.body().is_some() || (!each.is_function() && source.is(each, "static"))
    };
    let returns_another_type = || {
        first.is_function()
            && !source.type_of(first).is_empty()
            && source.hosts(first.name).next().is_none()
    };
    source.own(first.name).find(is_definition).or_else(|| returns_another_type().then_some(first))
}

fn make_inner_statics_extern(source: &Declarations, name: Token, edits: &mut Edits) {
    let inner =
        source.own(name).filter(|each| each.scope == Scope::Block && source.is(each, "static"));
    for at in inner.filter_map(|each| each.storage) {
        edits.replace(source.code, at, "extern");
    }
}

/// Where a `void` function is also declared as `int`. To pcc, the two were much the same.
fn take_void_for_int(source: &Declarations, deciding: &Declaration, edits: &mut Edits) {
    let code = source.code;
    let returns_int = |each: &Declaration| each.is_function() && source.type_of(each).is_empty();
    if source.type_of(deciding) == "void"
        && source.own(deciding.name).any(returns_int)
        && let Some(at) = deciding.specifiers.clone().find(|&at| code.tokens[at] == b"void")
    {
        edits.replace(code, at, "int");
    }
}

fn declare_first(
    source: &Declarations,
    first: &Declaration,
    deciding: &Declaration,
    edits: &mut Edits,
) {
    let early_call =
        source.calls(first.name).first().map(|call| call.at).filter(|&at| at < first.at);
    let is_static = source.is(deciding, "static");
    let starts_static = source.is(first, "static") && first.scope == Scope::File;
    let is_too_late = early_call.is_some() || (is_static && !starts_static);
    // The host's declaration gives way to a definition, unless `port` sees to the name.
    let is_left_to_port = is_ported(first.name) && !is_static;
    if !is_too_late || is_left_to_port {
        return;
    }
    let model = if early_call.is_some() || first.scope == Scope::Block { deciding } else { first };
    let storage = if is_static { "static" } else { "extern" };
    let declaration = without_parameters(source, model, first);
    let place = source.outermost(early_call.unwrap_or(first.at));
    edits.before(source.code, place, format!(" {storage} {declaration}; "));
}

/// The declaration, with no storage class. Its type is that of `first`, if that was declared.
fn without_parameters(source: &Declarations, model: &Declaration, first: &Declaration) -> String {
    let code = source.code;
    let model = if first.at < model.at && first.is_function() { first } else { model };
    let parameters = model.list().map_or(0..0, |list| list + 1..code.partner(list));
    source.spelling(model, parameters)
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_declaration_comes_first() {
        for (before, added) in [
            ("main() { twice(2); } static twice(n) { }", "static twice();"),
            ("main() { f(2); } void f(n) { }", "extern void f();"),
            ("g() { f(); } h() { long f(); }", "extern long f();"),
            ("g() { f(); } h() { signal(1, f); } f() { }", "extern f();"),
            ("extern char *f(), *g(); static char *f(n) { }", "static char *f();"),
            ("extern int t[]; static int t[] = { 1 };", "static int t[];"),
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
            "char *strtok(char *);",
            text,
            &format!("char *strtok(char *); extern char *strtok(); {text}"),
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
