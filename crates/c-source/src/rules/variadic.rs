//! Turns a K&R definition into one that takes any number of arguments. Three rules need that.

use crate::declarations::{Declaration, Declarations};
use crate::edits::Edits;
use crate::facts::Facts;

/// C wants a named parameter. Where the target passes nothing for an empty structure, that is one.
const NOTHING: &str = "pgrp_nothing";

/// The last parameter gives way to `...`. Returns the name of the one before, for `va_start`.
pub fn make(
    source: &Declarations,
    function: &Declaration,
    facts: &Facts,
    edits: &mut Edits,
) -> Option<String> {
    let (code, list, body) = (source.code, function.list()?, function.body()?);
    let (close, end) = (code.partner(list), code.partner(body));
    let names: Vec<usize> = (list + 1..close.checked_sub(1)?).step_by(2).collect();
    if end >= code.tokens.len() || (names.is_empty() && facts.passes_empty_structures) {
        return None;
    }
    let declared = source.within(close..body);
    let declare =
        |&at: &usize| match declared.iter().take(256).find(|each| each.name == code.tokens[at]) {
            // The caller has promoted it.
            Some(each) if source.type_of(each) == "float" => {
                format!("double {}", code.spelling(at..at + 1))
            }
            Some(each) => {
                let specifiers = each.specifiers.clone().filter(|&at| Some(at) != each.storage);
                let specifiers: Vec<String> =
                    specifiers.map(|at| code.spelling(at..at + 1)).collect();
                let kind = if specifiers.is_empty() { "int".into() } else { specifiers.join(" ") };
                format!("{kind} {}", code.spelling(each.declarator.clone()))
            }
            None => format!("int {}", code.spelling(at..at + 1)),
        };
    let mut parameters: Vec<String> = names.iter().map(declare).collect();
    let mut before = String::new();
    if parameters.is_empty() {
        before = format!("__extension__ struct {NOTHING}_{list} {{ }}; ");
        parameters.push(format!("struct {NOTHING}_{list} {NOTHING}"));
    }

    let new_name = format!("pgrp_variadic_{}", function.name.escape_ascii());
    let start = code.spelling(function.specifiers.start..list + 1);
    let old_style = format!("{start} {}", code.spelling(close..function.declarator.end));
    edits.before(code, function.specifiers.start, format!(" {before}{old_style}; static "));
    function.storage.into_iter().for_each(|at| edits.replace(code, at, " "));
    edits.replace(code, function.at, new_name.clone());
    edits.remove(code, list + 1..close);
    edits.after(code, list, format!("{}, ...", parameters.join(", ")));
    edits.remove(code, function.declarator.end..body);
    edits.after(code, end, format!(" {old_style} __attribute__((__alias__(\"{new_name}\"))); "));
    Some(names.last().map_or(NOTHING.into(), |&at| code.spelling(at..at + 1)))
}
