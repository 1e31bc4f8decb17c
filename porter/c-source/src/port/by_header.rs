//! Carries out a binding from outside the source, with include/pgrp/port.h.

use super::binding::Binding;
use super::name::Name;
use crate::syntax::{Role, Use};
use pgrp::table::Meaning;

/// The names whose declarations include/pgrp/port/unistd.h can hide.
const HIDEABLE: [&str; 4] = ["setpgrp", "getpgrp", "setpgid", "setsid"];

#[derive(Default, PartialEq)]
pub struct Header {
    /// What port.h is to put before the source.
    pub declarations: String,
    /// Each as `-D` takes it.
    pub macros: Vec<String>,
}

/// Adds a binding to a header. `None` if no header can do it.
pub fn bind(name: &Name, binding: Binding, mut header: Header) -> Option<Header> {
    let spelling = name.spelling();
    if name.hosts_declarations().next().is_some() {
        let is_in_unistd = |each: &Use| name.code.file(each.at).ends_with(b"/unistd.h");
        if !HIDEABLE.contains(&spelling) || !name.hosts_declarations().all(is_in_unistd) {
            return None;
        }
        header.macros.push(format!("PGRP_HIDES_{spelling}"));
    }
    match binding {
        Binding::Static => {}
        Binding::Own { meaning, .. } => rename(name, meaning, &mut header)?,
        Binding::Ours { main, other } => {
            declare(name, main, other, &mut header)
                .or_else(|| keep_own_declarations(name, main, other, &mut header))
                .or_else(|| count_arguments(name, &mut header))?;
        }
    }
    Some(header)
}

/// Whether each mention of the name is of the function, so that a macro may replace them all.
fn is_only_the_function(name: &Name) -> bool {
    let is_other = |role| matches!(role, Role::IndirectCall(_) | Role::Method(_) | Role::Variable);
    !name.has(is_other) && !name.is_taken_as_a_macro()
}

fn rename(name: &Name, meaning: &Meaning, header: &mut Header) -> Option<()> {
    if name.facts.is_cxx || !is_only_the_function(name) {
        return None;
    }
    header.macros.push(format!("{}={}", name.spelling(), name.symbol(meaning)));
    Some(())
}

/// Declares the function, if the program does not. C++ can have one for each form.
fn declare(
    name: &Name,
    main: &Meaning,
    other: Option<&Meaning>,
    header: &mut Header,
) -> Option<()> {
    let has_stray_argument = name.is_counted() && name.calls().any(|call| !call.fits());
    if name.has_own_declaration() || has_stray_argument || (other.is_some() && !name.facts.is_cxx) {
        return None;
    }
    for meaning in [main].into_iter().chain(other) {
        header.declarations += &name.declare(name.spelling(), meaning);
    }
    Some(())
}

/// Changes only the symbol, if the program's declarations suit its calls.
fn keep_own_declarations(
    name: &Name,
    main: &Meaning,
    other: Option<&Meaning>,
    header: &mut Header,
) -> Option<()> {
    let suits = |declaration: &Use| match declaration.role {
        Role::Declaration(None) => main.arguments == 0 || !name.facts.empty_list_is_void,
        role => role == Role::Declaration(Some(main.arguments)),
    };
    let has_c_linkage =
        |declaration: &Use| !name.facts.is_cxx || name.is_specified(declaration, "\"C\"");
    let first = name.uses.iter().find(|each| !name.is_hosts(each))?;
    let stands_in_for_hosts = name.hosts_declarations().next().is_none()
        || (matches!(first.role, Role::Declaration(_)) && first.is_at_file_scope);
    let holds = name.has_own_declaration()
        && other.is_none()
        && stands_in_for_hosts
        && name.calls().all(|call| call.fits())
        && name.own_declarations().all(|each| suits(each) && has_c_linkage(each));
    holds.then(|| {
        let (spelling, prefix) = (name.spelling(), name.facts.label_prefix);
        let symbol = name.symbol(main);
        header.declarations +=
            &format!("_Pragma(\"redefine_extname {spelling} {prefix}{symbol}\")");
    })
}

/// Has a macro send each call to one of two functions. It takes `int name();` for a call of
/// the first.
fn count_arguments(name: &Name, header: &mut Header) -> Option<()> {
    let is_seen_by_macro = |each: &Use| match each.role {
        Role::Call(_) => each.has_list_after_name(),
        Role::Declaration(None) => each.has_list_after_name() && name.is_specified(each, "int"),
        _ => false,
    };
    let holds = name.is_counted()
        && !name.facts.is_cxx
        && !name.is_taken_as_a_macro()
        && name.calls().all(|call| call.fits())
        && name.uses.iter().all(|each| name.is_hosts(each) || is_seen_by_macro(each));
    holds.then(|| {
        let spelling = name.spelling();
        header.declarations += &name.declare(&format!("pgrp_without_{spelling}"), name.meaning(0));
        header.declarations += &name.declare(&format!("pgrp_with_{spelling}"), name.meaning(2));
        header.macros.push(format!("PGRP_COUNTS_{spelling}"));
    })
}
