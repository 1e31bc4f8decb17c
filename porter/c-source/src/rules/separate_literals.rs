//! Each string literal had storage of its own, which the program could write in. GCC shares equal
//! ones, so a literal that is kept in a `char *`, or given to `mktemp`, gets a hidden tail.
//!
//! ```c
//! char *a = "/tmp/XX", *b = "/tmp/XX";      char *a = "/tmp/XX" "\0" "4", *b = "/tmp/XX" "\0" "9";
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::lexer::Token;
use crate::syntax::{Expression, Type};
use std::collections::HashMap;

const RULE: Rule = Rule { name: "separate-literal", effect: "it shares its storage with no other" };

pub fn mend(context: &Context, edits: &mut Edits) {
    // With -fwritable-strings, Clang shares none.
    if context.facts.is_clang {
        return;
    }
    let literals = context.unit.own_expressions(|it| it.is_string());
    let mut counts: HashMap<Token, usize> = HashMap::new();
    literals.iter().for_each(|it| *counts.entry(it.key_token()).or_default() += 1);
    for literal in literals.into_iter().filter(|it| counts[it.key_token()] > 1) {
        if is_template(literal) || is_kept_for_writing(literal) {
            let tail = format!(r#""\0" "{}""#, literal.start());
            edits.rewrite(&RULE, literal.start()).wrap(literal.tokens(), "", tail);
        }
    }
}

fn is_template(literal: Expression) -> bool {
    let callee = literal.as_argument().and_then(|(call, _)| call.callee().name());
    matches!(callee, Some(b"mktemp" | b"mkstemp"))
}

fn is_kept_for_writing(literal: Expression) -> bool {
    literal.is_assigned_whole() && literal.destination().is_some_and(Type::is_writable_string)
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_a_literal_that_a_pointer_keeps_gets_a_tail() {
        check(
            mend,
            "",
            r#"char *a = "X", b[] = "X", *c = "Y"; const char *d = "X";"#,
            r#"char *a = "X" "\0" "4", b[] = "X", *c = "Y"; const char *d = "X";"#,
        );
    }
}
