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

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    for name in source.firsts().map(|first| first.name) {
        let own = source.own(name);
        let is_final = |each: &&Declaration| {
            each.body().is_some() || (!each.is_function() && source.is(each, "static"))
        };
        let Some(first) = own.clone().next() else { continue };
        // A call that comes first conflicts with this, too.
        let is_other_than_int = first.is_function()
            && !source.type_of(first).is_empty()
            && source.hosts(name).next().is_none();
        let Some(last) = own.clone().find(is_final).or(is_other_than_int.then_some(first)) else {
            continue;
        };
        let inner =
            own.clone().filter(|each| each.scope == Scope::Block && source.is(each, "static"));
        inner.filter_map(|each| each.storage).for_each(|at| edits.replace(code, at, "extern"));

        let first_call = source.calls(name).first().map(|call| call.at).filter(|&at| at < first.at);
        let is_void = source.type_of(last) == "void";
        // To pcc, the two were much the same.
        if is_void
            && own.clone().any(|each| each.is_function() && source.type_of(each).is_empty())
            && let Some(at) = last.specifiers.clone().find(|&at| code.tokens[at] == b"void")
        {
            edits.replace(code, at, "int");
        }
        let is_static_too_late = source.is(last, "static")
            && !(source.is(first, "static") && first.scope == Scope::File);
        // The host's declaration gives way to a definition, unless `port` sees to the name.
        let is_hosts = is_ported(name) && !source.is(last, "static");
        if (is_static_too_late || first_call.is_some()) && !is_hosts {
            let model =
                if first_call.is_some() || first.scope == Scope::Block { last } else { first };
            let storage = if source.is(last, "static") { "static" } else { "extern" };
            let place = source.outermost(first_call.unwrap_or(first.at));
            edits.before(
                code,
                place,
                format!(" {storage} {}; ", without_parameters(source, model, first)),
            );
        }
    }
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
