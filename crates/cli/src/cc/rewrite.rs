//! Carries out a plan on preprocessed text. Every line keeps its number.

use super::facts::Facts;
use super::plan::Plan;
use crate::c::{Code, lexer};

/// Warnings that a compiler holds back only because of a macro or a comment, which are now gone.
fn without_false_warnings(facts: &Facts) -> String {
    let (compiler, warnings) = match facts.is_clang {
        true => (
            "clang",
            "unknown-warning-option gnu-line-marker parentheses-equality self-assign unused-value \
             tautological-compare constant-logical-operand",
        ),
        false => ("GCC", "pragmas implicit-fallthrough"),
    };
    warnings
        .split(' ')
        .map(|it| format!("#pragma {compiler} diagnostic ignored \"-W{it}\"\n"))
        .collect()
}

/// Clang has `unix` and the like in preprocessed text too, where they can only be plain names.
fn without_predefined_macros(code: &Code, first_token: usize) -> String {
    let early = code.directives.iter().take_while(|it| code.span(it).start < first_token);
    let names = early.filter_map(|it| str::from_utf8(lexer::definition(it)?.0).ok());
    names.filter(|it| !it.starts_with('_')).map(|it| format!("#undef {it}\n")).collect()
}

/// `name` is given for text that is to be compiled, and marks its lines if nothing else does. Then the
/// definitions that `-dD` left are blanked, because Clang would expand them again.
pub fn apply(code: &Code, mut plan: Plan, facts: &Facts, name: Option<&str>) -> Vec<u8> {
    let drop_macros = name.is_some();
    let first_token = code.tokens.first().map_or(code.text.len(), |it| code.span(it).start);
    let mut prelude = without_false_warnings(facts);
    if drop_macros && facts.is_clang {
        prelude += &without_predefined_macros(code, first_token);
    }
    prelude += &format!("{}\n", plan.prelude);
    // The first marker names the source. One for `<built-in>` follows, and resets the line.
    let is_built_in =
        |it: &&&[u8]| lexer::inside(it).nth(1).is_some_and(|it| it.starts_with(b"\"<"));
    let built_in = code.directives.iter().skip(1).take(2).find(is_built_in);
    plan.edits.push(
        match (built_in.map(|it| code.span(it).start).filter(|&it| it < first_token), name) {
            (Some(start), _) => (start..start, prelude),
            (None, Some(name)) => (0..0, format!("# 1 {name:?}\n{prelude}# 1 {name:?}\n")),
            (None, None) => (0..0, prelude),
        },
    );
    for directive in code.directives.iter().filter(|_| drop_macros) {
        if lexer::inside(directive).next().is_some_and(|word| lexer::among("define undef", word)) {
            plan.edits.push((code.span(directive), String::new()));
        }
    }

    plan.edits.sort_by_key(|(span, _)| (span.start, span.end));
    let (mut text, mut done) = (Vec::with_capacity(code.text.len()), 0);
    for (span, replacement) in plan.edits {
        text.extend_from_slice(&code.text[done.min(span.start)..span.start]);
        text.extend_from_slice(replacement.as_bytes());
        done = span.end;
    }
    text.extend_from_slice(&code.text[done..]);
    text
}
