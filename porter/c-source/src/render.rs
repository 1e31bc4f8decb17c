//! Turns preprocessed text and its edits into what the compiler, or the user, is given.

use crate::code::Code;
use crate::edits::Edits;
use crate::facts::Facts;
use crate::lexer::{self, Macro, Token};
use std::collections::{HashMap, HashSet};

/// Warnings that a compiler holds back only because of a macro or a comment, which are now gone.
const FALSE_WARNINGS_OF_GCC: &[&str] = &[
    "pragmas",
    "implicit-fallthrough",
    "tautological-compare",
    "address",
    "int-in-bool-context",
    "logical-op",
    "duplicated-branches",
];
const FALSE_WARNINGS_OF_CLANG: &[&str] = &[
    "unknown-warning-option",
    "gnu-line-marker",
    "parentheses-equality",
    "self-assign",
    "unused-value",
    "tautological-compare",
    "constant-logical-operand",
    "string-compare",
    "unused-macros",
];

/// Makes the edits of `code` in what `-E` printed of the same source, with the user's own options.
///
/// `None` if those options left the macros unexpanded, so that it has other tokens.
pub fn for_printing(code: &Code, edits: &Edits, facts: &Facts, printed: &[u8]) -> Option<Vec<u8>> {
    let printed = Code::read(printed, code.name);
    if !edits.suit_both(code, &printed) {
        return None;
    }
    let mut splices = edits.splices(&printed);
    let prelude = format!("{}{}\n", without_false_warnings(facts), edits.prelude());
    splices.insert_first(place_for_prelude(&printed).unwrap_or(0), prelude);
    Some(splices.apply(printed.text))
}

/// Makes the edits in a text that has its macros' definitions, as from `-dD`.
pub fn for_compiling(code: &Code, edits: &Edits, facts: &Facts) -> Vec<u8> {
    let (mut splices, name) = (edits.splices(code), code.name);
    let mut prelude = without_false_warnings(facts);
    if facts.is_clang {
        prelude += &without_predefined_macros(code);
    }
    prelude += &format!("{}\n", edits.prelude());
    match place_for_prelude(code) {
        Some(place) => splices.insert_first(place, prelude),
        None => splices.insert_first(0, format!("# 1 {name:?}\n{prelude}# 1 {name:?}\n")),
    }

    // Clang would expand the text again. But it has left the macros in pragmas for now.
    let kept = if facts.is_clang { macros_in_pragmas(code) } else { HashSet::new() };
    for &directive in &code.directives {
        let mut words = lexer::inside(directive);
        if words.next().is_some_and(|word| lexer::is_any(word, &["define", "undef"]))
            && words.next().is_some_and(|name| !kept.contains(name))
        {
            splices.replace(code.span(directive), "");
        }
    }
    splices.apply(code.text)
}

fn without_false_warnings(facts: &Facts) -> String {
    let (compiler, warnings) = match facts.is_clang {
        true => ("clang", FALSE_WARNINGS_OF_CLANG),
        false => ("GCC", FALSE_WARNINGS_OF_GCC),
    };
    let ignore = |warning| format!("#pragma {compiler} diagnostic ignored \"-W{warning}\"\n");
    warnings.iter().map(ignore).collect()
}

/// The directives that come before any code.
fn opening_directives<'a>(code: &Code<'a>) -> impl Iterator<Item = Token<'a>> {
    let end = code.tokens.first().map_or(code.text.len(), |token| code.span(token).start);
    code.directives.iter().copied().take_while(move |directive| code.span(directive).start < end)
}

/// Finds where the prelude disturbs no line's number. The first marker names the source. One for `<built-in>` follows, and resets the line.
fn place_for_prelude(code: &Code) -> Option<usize> {
    let is_built_in =
        |marker: &Token| lexer::inside(marker).nth(1).is_some_and(|file| file.starts_with(b"\"<"));
    opening_directives(code).skip(1).take(2).find(is_built_in).map(|marker| code.span(marker).start)
}

/// Undefines `unix` and the like. Clang has them in preprocessed text too, where they can only be names.
fn without_predefined_macros(code: &Code) -> String {
    let names = opening_directives(code).filter_map(Macro::defined_by).map(|each| each.name);
    let plain = names.filter(|name| !name.starts_with(b"_"));
    plain.map(|name| format!("#undef {}\n", String::from_utf8_lossy(name))).collect()
}

/// The macros that the program's pragmas name, and those that these name in turn.
fn macros_in_pragmas<'a>(code: &Code<'a>) -> HashSet<Token<'a>> {
    let pragmas = code.own_directives().filter(|line| lexer::starts_with(line, &["pragma"]));
    let mut pending: Vec<Token> = pragmas.flat_map(lexer::inside).collect();
    let mut reached = HashSet::new();
    if pending.is_empty() {
        return reached;
    }
    let mut bodies: HashMap<Token, Vec<Token>> = HashMap::new();
    for each in code.directives.iter().filter_map(|directive| Macro::defined_by(directive)) {
        bodies.entry(each.name).or_default().extend(each.body);
    }
    while let Some(name) = pending.pop() {
        if let Some(body) = bodies.remove(name).filter(|body| !body.contains(&name)) {
            reached.insert(name);
            pending.extend(body);
        }
    }
    reached
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clang_keeps_only_the_macros_that_its_pragmas_need() {
        let text =
            b"#define ONE 1\n#define SIZE ONE\n#define x x + 1\n#pragma pack(SIZE)\nint y = x + 1;";
        let facts = Facts { is_clang: true, ..Facts::default() };
        let rendered = for_compiling(&Code::read(text, "t.c"), &Edits::default(), &facts);
        let expected =
            "# 1 \"t.c\"\n#define ONE 1\n#define SIZE ONE\n\n#pragma pack(SIZE)\nint y = x + 1;";
        assert!(rendered.ends_with(expected.as_bytes()));
    }
}
