//! Turns a K&R definition into one that takes any number of arguments. Three rules need that.

use super::Context;
use crate::edits::Rewrite;
use crate::syntax::{Declaration, Definition};

/// C wants a named parameter. Where the target passes nothing for an empty structure, that is one.
const NOTHING: &str = "pgrp_nothing";

pub fn can_make(context: &Context, function: &Definition) -> bool {
    let fewest = if context.facts.passes_empty_structures { 2 } else { 1 };
    function.is_old_style() && function.parameters.len() >= fewest
}

/// Has the last parameter give way to `...`. Returns the name of the one before, for `va_start`.
pub fn make(context: &Context, function: &Definition, rewrite: &mut Rewrite) -> String {
    let (code, declaration) = (context.code, function.declaration);
    let named = function.parameters.split_last().map_or(&[][..], |(_, named)| named);
    let mut prototype: Vec<String> = named.iter().map(|each| with_type(context, each)).collect();
    let start = declaration.specifiers.start;
    if named.is_empty() {
        rewrite.before(start, format!("__extension__ struct {NOTHING}_{start} {{ }};"));
        prototype.push(format!("struct {NOTHING}_{start} {NOTHING}"));
    }

    // Callers see the old name, with no prototype.
    let storage = code.spelling(declaration.storage_keyword());
    let old_style = format!("{storage} {}", declaration.spelling_without_parameters(code));
    rewrite.before(start, format!("{old_style}; static"));

    // The definition becomes static, and takes a new name and a prototype.
    let new_name = format!("pgrp_variadic_{}", declaration.name.escape_ascii());
    if let Some(keyword) = declaration.storage_keyword() {
        rewrite.replace(keyword, "");
    }
    rewrite.replace(declaration.at, &new_name);
    rewrite
        .replace_all(function.parameter_list.clone(), format!("({}, ...)", prototype.join(", ")));
    rewrite.remove(declaration.declarator.end..function.body.start);

    // The old name becomes an alias of the new one.
    let alias = format!("{old_style} __attribute__((__alias__(\"{new_name}\")));");
    rewrite.after(function.closing_brace(), alias);
    named.last().map_or(NOTHING.into(), |last| code.spelling([last.at]))
}

/// Spells a parameter as a prototype has it.
fn with_type(context: &Context, parameter: &Declaration) -> String {
    let has_type = parameter.specifiers.clone().any(|at| Some(at) != parameter.storage_keyword());
    if parameter.ty.is("float") {
        // The caller has promoted it.
        format!("double {}", parameter.name.escape_ascii())
    } else {
        format!("{}{}", if has_type { "" } else { "int " }, parameter.spelling(context.code))
    }
}
