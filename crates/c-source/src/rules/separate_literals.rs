//! Each string literal had storage of its own, which the program could write in. GCC shares equal
//! ones, so a literal that is kept in a pointer, or given to `mktemp`, gets a hidden tail.
//!
//! ```c
//! char *a = "/tmp/XX", *b = "/tmp/XX";      char *a = "/tmp/XX" "\0" "4", *b = "/tmp/XX" "\0" "9";
//! ```

use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;
use crate::lexer::{Token, is_any, is_word};
use std::collections::HashMap;

pub fn mend(source: &Declarations, facts: &Facts, edits: &mut Edits) {
    // With -fwritable-strings, Clang shares none.
    if facts.is_clang {
        return;
    }
    let code = source.code;
    let literals = || code.own_tokens().filter(|&at| code.tokens[at].starts_with(b"\""));
    let mut counts: HashMap<Token, usize> = HashMap::new();
    literals().for_each(|at| *counts.entry(code.tokens[at]).or_default() += 1);
    for at in literals()
        .filter(|&at| counts[code.tokens[at]] > 1 && is_any(code.near(at, 1), &[";", ",", ")"]))
    {
        let is_template =
            code.near(at, -1) == b"(" && is_any(code.near(at, -2), &["mktemp", "mkstemp"]);
        let is_assigned = code.near(at, -1) == b"=" && is_word(code.near(at, -2));
        // An array's type may have a name, and `.name = "text"` may fill an array.
        let may_fill_an_array = match source.declares_at(at.saturating_sub(2)) {
            true => code.near(at, -3) != b"*",
            false => source.initialised_by(at).is_some(),
        };
        if is_template || (is_assigned && !may_fill_an_array) {
            edits.after(code, at, format!(r#" "\0" "{at}""#));
        }
    }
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
            r#"char *a = "X", b[] = "X", *c = "Y";"#,
            r#"char *a = "X" "\0" "4", b[] = "X", *c = "Y";"#,
        );
    }
}
