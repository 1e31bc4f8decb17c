//! Old headers declared few functions. So a program could declare or define a name in its own way,
//! and use any name that the C library did not yet have. The host's declaration gives way, but
//! still serves the calls that are out of the reach of the program's.
//!
//! ```c
//! long getline(char **, long *, void *);  /* the host's */   long pgrp_host_getline(char **, ...);
//! char *getline() { ... }                                    char *getline() { ... }
//! ```

use super::Context;
use crate::edits::{Edits, Rewrite, Rule};
use crate::lexer::{Token, is_any};
use crate::syntax::{Declaration, Expression, Kind, Storage, Unit};

const RULE: Rule = Rule { name: "host-gives-way", effect: "the host's declaration is set aside" };

/// Whether the program has a declaration of this name that cannot stand beside the host's.
pub fn is_in_the_way(unit: &Unit, name: Token) -> bool {
    let Some(host) = unit.hosts(name).next() else { return false };
    // The host's idea of time_t or off_t is the one that its functions use. None uses these two.
    if host.kind == Kind::Typedef {
        return !name.ends_with(b"_t") || is_any(name, &["sig_t", "max_align_t"]);
    }
    unit.own_globals(name).any(|own| !agrees(unit, own, host))
}

fn agrees(unit: &Unit, own: &Declaration, host: &Declaration) -> bool {
    let types_agree = match (unit.definition_of(own), host.signature()) {
        (Some(definition), Some(signature)) => definition.signature().is_compatible_with(signature),
        _ => own.ty.is_compatible_with(&host.ty),
    };
    let has_linkage =
        matches!(own.kind, Kind::Function | Kind::Variable) && !own.is(Storage::Static);
    has_linkage && own.kind == host.kind && types_agree
}

/// Whether the program has no function or variable of this name, and only declares the library's.
pub fn is_only_redeclared(unit: &Unit, name: Token) -> bool {
    unit.own_globals(name)
        .all(|own| own.is_function() && own.body.is_none() && !own.is(Storage::Static))
}

pub fn mend(context: &Context, edits: &mut Edits) {
    let unit = context.unit;
    for own in unit.first_own_globals().filter(|own| context.host_gives_way(own.name)) {
        let hidden = format!("pgrp_host_{}", own.name.escape_ascii());
        let mut kept: Vec<Expression> = unit.references(own.name).collect();
        kept.retain(|&it| context.keeps_hosts_declaration(it) && !edits.has_replaced(it.key()));
        warn_of_two_results(context, own, &kept, edits);

        let mut rewrite = edits.rewrite(&RULE, own.at);
        let hosts = unit.hosts(own.name).map(|host| host.at);
        hosts.chain(kept.iter().map(|it| it.key())).for_each(|at| _ = rewrite.replace(at, &hidden));
        if is_only_redeclared(unit, own.name) {
            share_the_symbol(context, own.name, &mut rewrite);
        }
    }
}

/// Has both declarations name the library's function. With 64-bit offsets or times, the host's
/// names another symbol, as the program's must.
fn share_the_symbol(context: &Context, name: Token, rewrite: &mut Rewrite) {
    let unit = context.unit;
    let label = context.label_of_hosts(name);
    let lacks_label = |each: &&Declaration| each.is_function() && each.label.is_none();
    let own = unit.own_globals(name).filter(|_| label.contains("64"));
    for each in unit.hosts(name).filter(|it| it.body.is_none()).chain(own).filter(lacks_label) {
        rewrite.after(each.declarator.end - 1, &label);
    }
}

/// In old C a declaration in a block lasted to the end of the file, and gave later calls its type.
fn warn_of_two_results(
    context: &Context,
    own: &Declaration,
    kept: &[Expression],
    edits: &mut Edits,
) {
    for &name in kept.iter().filter(|it| it.start() > own.at && !it.is_hosts()) {
        let is_used = name.call().is_some_and(|call| !call.expression().is_discarded());
        if is_used
            && name
                .declaration()
                .is_some_and(|host| host.returns_pointer() != own.returns_pointer())
        {
            let message = format!(
                "this {} has the host's type of result, and not the one that {} declares; \
                 if that one is meant, declare it here too",
                own.name.escape_ascii(),
                context.code.location(own.at)
            );
            edits.warn(context.code, name.start(), message);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn it_gives_way_to_a_definition_or_another_type() {
        for own in ["long f(a, b) { }", "int f;", "enum { f };", "static long f(int);"] {
            check(mend, "long f(int);", own, &format!("long pgrp_host_f(int); {own}"));
        }
        check(
            mend,
            "typedef int u; u v;",
            "typedef char u;",
            "typedef int pgrp_host_u; pgrp_host_u v; typedef char u;",
        );
    }

    #[test]
    fn an_attribute_follows_the_function_that_it_names() {
        let host = "typedef struct f F; int pclose(F *); F *popen() __attribute__((__malloc__(pclose, 1)));";
        let own = "pclose(f) { }";
        check(mend, host, own, &format!("{} {own}", host.replace("pclose", "pgrp_host_pclose")));
    }

    #[test]
    fn it_stays_where_it_agrees() {
        let host = "typedef long int off; off f(off);";
        for own in ["long f();", "extern long f(long);", "long f(a) long a; { }"] {
            let text = format!("g() {{ f(-1); }} {own}");
            check(mend, host, &text, &format!("{host} {text}"));
        }
    }

    #[test]
    fn a_call_beyond_the_programs_declaration_keeps_the_hosts() {
        let warnings = check(
            mend,
            "int f(long);",
            "g() { char *f(); f(1); } h() { f(-1); return f(-1); }",
            "int pgrp_host_f(long) __asm__(\"f\");
             g() { char *f(); f(1); } h() { pgrp_host_f(-1); return pgrp_host_f(-1); }",
        );
        assert_eq!(warnings.len(), 1);
    }
}
