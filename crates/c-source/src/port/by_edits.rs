//! Carries out a binding on preprocessed text.
//!
//! Declarations that are in the way get another name, and ours comes first, with a label that binds
//! it to the meaning. Members and variables keep their spelling, so the compiler resolves each one.

use super::binding::Binding;
use super::name::Name;
use crate::edits::Edits;
use crate::uses::{Role, Use};
use pgrp::table::Meaning;

pub fn bind(name: &Name, binding: Binding, edits: &mut Edits) {
    match binding {
        Binding::Static => name.hosts_declarations().for_each(|each| hide(name, each, edits)),
        Binding::Own { meaning, parameter_count } => {
            keep_own(name, meaning, parameter_count, edits)
        }
        Binding::Ours { main, other } => declare_ours(name, main, other, edits),
    }
}

fn hide(name: &Name, declaration: &Use, edits: &mut Edits) {
    edits.replace(name.code, declaration.at, format!("pgrp_hidden_{}", declaration.at));
}

fn keep_own(name: &Name, meaning: &Meaning, parameter_count: usize, edits: &mut Edits) {
    let symbol = name.symbol(meaning);
    if name.facts.is_cxx && !name.host_serves(meaning) && parameter_count == meaning.arguments {
        edits.prelude += &format!("extern \"C\" int {symbol}{};", meaning.parameters());
    }
    // Elsewhere the host's would bring its own label, or in C++ its exception specification.
    let hosts_is_plain = name.facts.is_linux && !name.facts.is_cxx;
    for each in &name.uses {
        let agrees = hosts_is_plain && each.role == Role::Declaration(Some(parameter_count));
        match each.role {
            Role::Declaration(_) if name.is_hosts(each) && !agrees => hide(name, each, edits),
            Role::Call(_) | Role::Declaration(_) | Role::Definition(_) | Role::Address => {
                edits.replace(name.code, each.at, symbol);
            }
            Role::IndirectCall(_) | Role::Method(_) | Role::Variable => {}
        }
    }
}

fn declare_ours(name: &Name, main: &Meaning, other: Option<&Meaning>, edits: &mut Edits) {
    let (code, bare) = (name.code, name.spelling());
    // C++ tells the forms apart by itself.
    let alias = if name.facts.is_cxx { bare.to_owned() } else { format!("pgrp_other_{bare}") };
    name.declarations().for_each(|each| hide(name, each, edits));
    edits.prelude += &name.declare(bare, main);
    edits.prelude.extend(other.map(|other| name.declare(&alias, other)));
    for call in name.calls() {
        let spelling = if call.meaning.symbol == main.symbol { bare } else { &alias };
        let close = code.partner(call.list);
        let is_stray = name.is_counted() && call.argument_count == 1 && !call.fits();
        if is_stray && call.list == call.at + 1 && close < code.tokens.len() {
            // One argument to setpgrp is no form at all; hosts have always ignored it.
            edits.replace(code, call.at, "((void)");
            edits.after(code, close, format!(", {spelling}())"));
        } else {
            edits.replace(code, call.at, spelling);
        }
    }
}
