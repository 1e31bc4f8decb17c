//! Decides what one name is to stand for, and whether that is any change.

use super::name::{Call, Name};
use crate::report::Warning;
use crate::syntax::{Role, Use};
use pgrp::table::Meaning;

/// When a source needs porting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// The source means what the host does.
    Nothing,
    /// Only if the plain compiler rejects it, because the host's declarations may be in the way.
    IfRejected,
    /// It has to be ported.
    Always,
}

#[derive(Clone, Copy)]
pub enum Binding {
    /// A static function of the program's, to which the host's declaration gives way.
    Static,
    /// The program defines or declares the function in its own way. That function takes the
    /// meaning's symbol, so that the program's other files reach it.
    Own { meaning: &'static Meaning, parameter_count: usize },
    /// The bare name has the meaning `main`, and calls of the other form have `other`.
    Ours { main: &'static Meaning, other: Option<&'static Meaning> },
}

impl Binding {
    /// Chooses one. `None` if the name is no concern of ours in this source.
    pub fn choose(name: &Name, warnings: &mut Vec<Warning>) -> Option<Self> {
        let is_used =
            name.has(|role| matches!(role, Role::Call(_) | Role::Address | Role::Definition(_)));
        let is_always_hosts = !name.has_two_forms() && name.host_serves(name.meaning(0));
        if !(is_used || name.has_own_declaration()) || is_always_hosts || name.is_bound() {
            return None;
        }
        let own = |count| Self::Own { meaning: name.meaning(count), parameter_count: count };
        if let Some((definition, count)) = name.definition() {
            let mut mentions = name.declarations().chain([definition]);
            let is_static = mentions.any(|each| name.is_specified(each, "static"));
            return Some(if is_static { Self::Static } else { own(count) });
        }
        // As in autoconf's `char setpgrp();`, which asks only whether the function exists.
        if let Some(misfit) = name.calls().find(|call| !call.fits())
            && name.has_own_declaration()
            && !name.is_counted()
        {
            if name.has_two_forms() {
                warnings.push(doubt(
                    name,
                    misfit.site.at,
                    "is called in the form of another dialect",
                ));
            }
            return Some(own(misfit.argument_count));
        }
        let main = main_meaning(name);
        warnings.extend(doubt_of_auto(name, main));
        let mut meanings = name.calls().map(|call| call.meaning);
        Some(Self::Ours { main, other: meanings.find(|each| each.symbol != main.symbol) })
    }

    pub fn need(self, name: &Name) -> Need {
        match self {
            Self::Static => Need::IfRejected,
            Self::Own { meaning, .. } if name.host_serves(meaning) => Need::IfRejected,
            Self::Own { .. } => Need::Always,
            Self::Ours { main, .. } => need_of_ours(name, main),
        }
    }
}

fn need_of_ours(name: &Name, main: &Meaning) -> Need {
    let (has_address, has_call) =
        (name.addresses().next().is_some(), name.calls().next().is_some());
    // In C++ a call may be a method's. If it is not, the plain compiler will object.
    let may_be_method = name.has(|role| matches!(role, Role::Method(_)))
        && !name.has_own_declaration()
        && name.is_counted();
    let host_serves_calls = name.calls().all(|call| name.host_serves(call.meaning));
    let calls_fit = name.calls().all(|call| call.fits());
    if (!host_serves_calls && !may_be_method) || (has_address && !name.host_serves(main)) {
        return Need::Always;
    }
    // Our declaration makes the compiler refuse a call in another dialect's form.
    if !calls_fit && !name.is_counted() {
        return Need::Always;
    }
    let is_hosts_alone = name.is_declared()
        && !name.has_own_declaration()
        && name.declarations().all(|each| each.role == Role::Declaration(Some(main.arguments)));
    // As in autoconf's test of whether the headers declare it.
    let is_only_named = !name.is_declared() && !has_call;
    if (is_hosts_alone && calls_fit && host_serves_calls) || is_only_named {
        Need::Nothing
    } else {
        Need::IfRejected
    }
}

fn takes_arguments(call: &Call) -> bool {
    call.meaning.arguments > 0
}

/// Decides what the bare name is to mean.
fn main_meaning(name: &Name) -> &'static Meaning {
    let of_calls = name.calls().find(takes_arguments).map_or(name.meaning(0), |call| call.meaning);
    if !name.is_counted() || name.addresses().next().is_none() {
        return of_calls;
    }
    // An address keeps the host's meaning, unless a pointer is seen to take arguments.
    let shown_by = |each: &Use| match each.role {
        Role::IndirectCall(count) | Role::Declaration(Some(count)) if !name.is_hosts(each) => {
            Some(name.meaning(count)).filter(|meaning| meaning.arguments > 0)
        }
        _ => None,
    };
    let has_call_without_arguments = name.calls().any(|call| !takes_arguments(&call));
    let otherwise = if has_call_without_arguments { name.meaning(0) } else { of_calls };
    name.uses.iter().find_map(shown_by).unwrap_or(otherwise)
}

fn doubt_of_auto(name: &Name, main: &Meaning) -> Option<Warning> {
    if !name.is_counted() {
        return None;
    }
    if let Some(first) = name.addresses().next() {
        let unsure = match main.arguments {
            0 => name.addresses_of_unknown_form().next(),
            _ => Some(first),
        };
        let fault = "has its address taken, so there are no arguments to count";
        return unsure.filter(|_| name.is_declared()).map(|address| doubt(name, address.at, fault));
    }
    let call = name.calls().find(takes_arguments).filter(|_| name.is_undefined_as_a_macro())?;
    Some(doubt(
        name,
        call.site.at,
        "is undefined as a macro, so the program may be porting it itself",
    ))
}

fn doubt(name: &Name, at: usize, fault: &str) -> Warning {
    Warning {
        location: name.code.location(at),
        message: format!("{} {fault}; say what it means with --dialect", name.spelling()),
    }
}
