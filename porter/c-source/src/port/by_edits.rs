//! Carries out a binding on preprocessed text.
//!
//! Declarations that are in the way get another name, and ours comes first, with a label that binds
//! it to the meaning. Members and variables keep their spelling, so the compiler resolves each one.

use super::binding::Binding;
use super::name::Name;
use crate::edits::{Edits, Rewrite, Rule};
use crate::syntax::{Role, Use};
use pgrp::table::Meaning;

const RULE: Rule = Rule { name: "dialect", effect: "it is bound to the meaning that its form had" };

pub fn bind(name: &Name, binding: Binding, edits: &mut Edits) {
    match binding {
        Binding::Static => name.hosts_declarations().for_each(|each| hide(name, each, edits)),
        Binding::Own { meaning, parameter_count } => {
            keep_own(name, meaning, parameter_count, edits)
        }
        Binding::Ours { main, other } => declare_ours(name, main, other, edits),
    }
}

/// Starts a rewrite that is on behalf of all the uses, and is traced at the program's first.
fn rewrite_for_all<'e>(name: &Name, edits: &'e mut Edits) -> Rewrite<'e> {
    let first = name.uses.iter().find(|each| !name.is_hosts(each)).or(name.uses.first());
    edits.rewrite(&RULE, first.map_or(0, |each| each.at))
}

fn hide(name: &Name, declaration: &Use, edits: &mut Edits) {
    let mut rewrite = match name.is_hosts(declaration) {
        true => rewrite_for_all(name, edits),
        false => edits.rewrite(&RULE, declaration.at),
    };
    rewrite.replace(declaration.at, format!("pgrp_hidden_{}", declaration.at));
}

fn keep_own(name: &Name, meaning: &Meaning, parameter_count: usize, edits: &mut Edits) {
    let symbol = name.symbol(meaning);
    if name.facts.is_cxx && !name.host_serves(meaning) && parameter_count == meaning.arguments {
        let declaration = format!("extern \"C\" int {symbol}{};", meaning.parameters());
        rewrite_for_all(name, edits).prelude(&declaration);
    }
    // Elsewhere the host's would bring its own label, or in C++ its exception specification.
    let hosts_is_plain = name.facts.is_linux && !name.facts.is_cxx;
    for each in &name.uses {
        let agrees = hosts_is_plain && each.role == Role::Declaration(Some(parameter_count));
        match each.role {
            Role::Declaration(_) if name.is_hosts(each) && !agrees => hide(name, each, edits),
            Role::Call(_) | Role::Declaration(_) | Role::Definition(_) | Role::Address => {
                edits.rewrite(&RULE, each.at).replace(each.at, symbol);
            }
            Role::IndirectCall(_) | Role::Method(_) | Role::Variable => {}
        }
    }
}

fn declare_ours(name: &Name, main: &Meaning, other: Option<&Meaning>, edits: &mut Edits) {
    let bare = name.spelling();
    // C++ tells the forms apart by itself.
    let alias = if name.facts.is_cxx { bare.to_owned() } else { format!("pgrp_other_{bare}") };
    name.declarations().for_each(|each| hide(name, each, edits));
    rewrite_for_all(name, edits).prelude(&name.declare(bare, main));
    if let Some(other) = other {
        rewrite_for_all(name, edits).prelude(&name.declare(&alias, other));
    }
    for call in name.calls() {
        let spelling = if call.meaning.symbol == main.symbol { bare } else { &alias };
        let (at, mut rewrite) = (call.site.at, edits.rewrite(&RULE, call.site.at));
        let is_stray = name.is_counted() && call.argument_count == 1 && !call.fits();
        if is_stray && call.site.has_list_after_name() {
            // One argument to setpgrp is no form at all; hosts have always ignored it.
            rewrite.replace(at, "(void)").wrap(
                at..call.site.list.end,
                "(",
                format!(", {spelling}())"),
            );
        } else {
            rewrite.replace(at, spelling);
        }
    }
}
