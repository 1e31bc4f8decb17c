//! `inline` was no keyword, and it was a common name for a line of input. Where it is a name, it
//! gets another.
//!
//! ```c
//! char inline[80];                 char pgrp_inline[80];
//! ```

use super::Context;
use crate::edits::{Edits, Rule};

const RULE: Rule = Rule { name: "inline-as-a-name", effect: "it is an ordinary name" };

pub fn mend(context: &Context, edits: &mut Edits) {
    let is_a_name =
        |&at: &usize| !context.unit.is_keyword(at) && !context.code.is_in_system_header(at);
    for at in context.code.mentions(b"inline").filter(is_a_name) {
        edits.rewrite(&RULE, at).replace(at, "pgrp_inline");
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_name_changes_and_the_keyword_stays() {
        let before = "f(inline) char *inline; { return *inline * 2; }";
        check(mend, "", before, &before.replace("inline", "pgrp_inline"));
        let keyword = "static inline int f() { } inline *g() { }";
        check(mend, "", keyword, keyword);
    }
}
