//! `NULL` was a plain 0, so programs also used it for the character that ends a string.
//!
//! ```c
//! case ((void *)0):                case 0:
//! ```

use super::Context;
use crate::edits::{Edits, Rule};

const RULE: Rule = Rule { name: "case-null", effect: "the label is 0" };

pub fn mend(context: &Context, edits: &mut Edits) {
    for label in context.unit.own_expressions(|it| it.is_case_label()) {
        let cast = label.without_parentheses().cast_type();
        if cast.is_some_and(|ty| ty.pointee().is_some())
            && label.without_casts().integer() == Some(0)
        {
            edits.rewrite(&RULE, label.start()).replace_all(label.tokens(), "0");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_a_label_changes() {
        let before = "f() { case ((void *)0): return ((void *)0); }";
        check(mend, "", before, "f() { case 0: return ((void *)0); }");
    }
}
