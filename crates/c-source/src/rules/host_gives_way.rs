//! Old headers declared few functions. So a program could declare, define or call a name in its own
//! way, and use any name that the C library did not yet have. The host's declaration gives way.
//!
//! ```c
//! long getline(char **, long *, void *);  /* the host's */   long pgrp_host_getline(char **, ...);
//! char *getline() { ... }                                    char *getline() { ... }
//! ```

use crate::code::Code;
use crate::declarations::{Call, Declaration, Declarations, Kind, Scope};
use crate::edits::Edits;
use crate::facts::Facts;
use crate::lexer::{Token, is_any};
use std::collections::HashMap;

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let in_the_way = source
        .firsts()
        .filter_map(|first| source.hosts(first.name).next())
        .filter(|host| is_in_the_way(source, host));
    let mut hidden = HashMap::new();
    for host in in_the_way {
        hidden.insert(host.name, host.kind);
        if host.kind != Kind::Type {
            hide_declarations(source, host, edits);
            keep_the_label(source, host, edits);
        }
    }
    if !hidden.is_empty() {
        hide_mentions(source.code, &hidden, edits);
    }
}

fn hidden_name(name: Token) -> Vec<u8> {
    [b"pgrp_host_", name].concat()
}

/// A function that is then left with no declaration must still return a whole pointer.
fn hide_declarations(source: &Declarations, host: &Declaration, edits: &mut Edits) {
    let name = host.name;
    source.hosts(name).for_each(|each| edits.replace(source.code, each.at, hidden_name(name)));
    if source.own(name).next().is_none() && source.type_of(host).ends_with('*') {
        edits.prelude += &format!("extern char *{}();", name.escape_ascii());
    }
}

/// The host's declarations mention its types, and the function that frees their result.
fn hide_mentions(code: &Code, hidden: &HashMap<Token, Kind>, edits: &mut Edits) {
    for (at, &token) in code.tokens.iter().enumerate() {
        let is_mention = match hidden.get(token) {
            Some(Kind::Type) => !is_any(code.near(at, -1), &["struct", "union", "enum"]),
            Some(_) => code.near(at, -2) == b"__malloc__",
            None => false,
        };
        if is_mention && code.is_in_system_header(at) {
            edits.replace(code, at, hidden_name(token));
        }
    }
}

/// `port` sees to the names in the table of meanings.
fn is_in_the_way(source: &Declarations, host: &Declaration) -> bool {
    let is_shadowed = || {
        source
            .named(host.name)
            .any(|each| !each.is_hosts && each.scope != Scope::File && !each.is_function())
    };
    let is_undeclared =
        |call: &Call| source.named(host.name).next().is_some_and(|first| call.at < first.at);
    let has_misfit_call = source
        .calls(host.name)
        .iter()
        .any(|call| !takes(source, host, call.argument_count) || is_undeclared(call));
    let disagrees = source.own(host.name).any(|own| !agrees(source, own, host));
    // The host's idea of time_t or off_t is the one that its functions use. None uses sig_t.
    let is_systems_type =
        host.kind == Kind::Type && host.name.ends_with(b"_t") && host.name != b"sig_t";
    (disagrees || (has_misfit_call && !is_shadowed())) && !is_systems_type && !is_ported(host.name)
}

pub fn is_ported(name: Token) -> bool {
    pgrp_vocabulary::disputed_name(name).is_some()
}

fn is_variadic(source: &Declarations, list: usize) -> bool {
    source.code.near(source.code.partner(list), -1) == b"."
}

fn takes(source: &Declarations, host: &Declaration, count: usize) -> bool {
    let Some(list) = host.list().filter(|&list| source.code.near(list, 1) != b")") else {
        return true;
    };
    let parameters = source.code.argument_count(list);
    if is_variadic(source, list) { count + 1 >= parameters } else { count == parameters }
}

/// Whether the two can stand together, so that calls keep the host's conversions.
fn agrees(source: &Declarations, own: &Declaration, host: &Declaration) -> bool {
    let code = source.code;
    let kinds_agree = match (own.kind, host.kind) {
        (Kind::Function { list, body: None }, Kind::Function { list: hosts, .. }) => {
            let parameters = &code.tokens[hosts..code.partner(hosts).min(hosts + 64)];
            let is_narrow = |pair: &[Token]| {
                is_any(pair[0], &["float", "short", "uint16_t"]) && pair[1] != b"*"
            };
            code.near(list, 1) == b")"
                && !is_variadic(source, hosts)
                && !parameters.windows(2).any(is_narrow)
        }
        (Kind::Variable, Kind::Variable) => true,
        _ => false,
    };
    kinds_agree && !source.is(own, "static") && source.type_of(own) == source.type_of(host)
}

/// With 64-bit offsets or times, the host's declaration names another symbol, as the program's must.
fn keep_the_label(source: &Declarations, host: &Declaration, edits: &mut Edits) {
    let (code, start) = (source.code, host.declarator.end);
    let is_labelled =
        code.near(start, 0) == b"__asm__" && code.partner(start + 1) < code.tokens.len();
    let Some(label) = is_labelled.then(|| code.spelling(start..code.partner(start + 1) + 1)) else {
        return;
    };
    let is_only_declared =
        |own: &Declaration| own.is_function() && own.body().is_none() && !source.is(own, "static");
    if label.contains("64") && source.own(host.name).all(is_only_declared) {
        let unlabelled =
            source.own(host.name).filter(|own| code.near(own.declarator.end, 0) != b"__asm__");
        unlabelled.for_each(|own| edits.after(code, own.declarator.end - 1, format!(" {label}")));
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn it_gives_way_to_a_definition_another_type_or_another_count() {
        for own in ["long f(a) { }", "char *f();", "int f;", "g() { f(); }"] {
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
        let host = "int pclose(F *); F *popen() __attribute__((__malloc__(pclose, 1)));";
        let own = "pclose(f) { }";
        check(mend, host, own, &format!("{} {own}", host.replace("pclose", "pgrp_host_pclose")));
    }

    #[test]
    fn it_stays_where_it_agrees() {
        let (host, own) = ("typedef long int off; off f(off);", "long f(); g() { f(-1); }");
        check(mend, host, own, &format!("{host} {own}"));
    }
}
