//! Turns a K&R definition into one that takes any number of arguments. Three rules need that.

use crate::declarations::{Declaration, Declarations, Definition};
use crate::edits::Edits;
use crate::facts::Facts;

/// C wants a named parameter. Where the target passes nothing for an empty structure, that is one.
const NOTHING: &str = "pgrp_nothing";

/// The last parameter gives way to `...`. Returns the name of the one before, for `va_start`.
pub fn make(
    source: &Declarations,
    function: &Definition,
    facts: &Facts,
    edits: &mut Edits,
) -> Option<String> {
    let (code, &Definition { declaration, list, body, .. }) = (source.code, function);
    let (close, end) = (code.partner(list), code.partner(body));
    let named: Vec<usize> = (list + 1..close.checked_sub(1)?).step_by(2).collect();
    if end >= code.tokens.len() || (named.is_empty() && facts.passes_empty_structures) {
        return None;
    }
    let declared = source.within(close..body);
    let mut parameters: Vec<String> =
        named.iter().map(|&at| with_type(source, declared, at)).collect();
    let mut empty_structure = String::new();
    if named.is_empty() {
        empty_structure = format!("__extension__ struct {NOTHING}_{list} {{ }}; ");
        parameters.push(format!("struct {NOTHING}_{list} {NOTHING}"));
    }

    // Callers see the old name, with no prototype.
    let start = declaration.specifiers.start;
    let old_style = format!(
        "{} {}",
        code.spelling(start..list + 1),
        code.spelling(close..declaration.declarator.end)
    );
    edits.before(code, start, format!(" {empty_structure}{old_style}; static "));

    // The definition becomes static, and takes a new name and a prototype.
    let new_name = format!("pgrp_variadic_{}", declaration.name.escape_ascii());
    if let Some(storage) = declaration.storage {
        edits.replace(code, storage, " ");
    }
    edits.replace(code, declaration.at, new_name.clone());
    edits.remove(code, list + 1..close);
    edits.after(code, list, format!("{}, ...", parameters.join(", ")));
    edits.remove(code, declaration.declarator.end..body);

    // The old name becomes an alias of the new one.
    edits.after(code, end, format!(" {old_style} __attribute__((__alias__(\"{new_name}\"))); "));
    Some(named.last().map_or(NOTHING.into(), |&at| code.spelling(at..at + 1)))
}

/// The parameter at `at`, as a prototype spells it. `declared` are those before the function's body.
fn with_type(source: &Declarations, declared: &[Declaration], at: usize) -> String {
    let name = source.code.spelling(at..at + 1);
    let has_no_type =
        |each: &Declaration| each.specifiers.clone().all(|at| Some(at) == each.storage);
    match declared.iter().take(256).find(|each| each.name == source.code.tokens[at]) {
        None => format!("int {name}"),
        // The caller has promoted it.
        Some(each) if source.type_of(each) == "float" => format!("double {name}"),
        Some(each) if has_no_type(each) => format!("int {}", source.spelling(each, 0..0)),
        Some(each) => source.spelling(each, 0..0),
    }
}
