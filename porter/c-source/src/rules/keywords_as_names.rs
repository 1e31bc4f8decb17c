//! `inline`, `restrict` and `typeof` were no keywords, and the first was a common name for a line of
//! input. Where one is a name, it gets another.
//!
//! ```c
//! char inline[80];                 char pgrp_inline[80];
//! ```

use super::Context;
use crate::edits::{Edits, Rule};

const EFFECT: &str = "it is an ordinary name";
const INLINE: Rule = Rule { name: "inline-as-a-name", effect: EFFECT };
const RESTRICT: Rule = Rule { name: "restrict-as-a-name", effect: EFFECT };
const TYPEOF: Rule = Rule { name: "typeof-as-a-name", effect: EFFECT };

/// For the two words that GNU's C90 already reserves.
pub fn mend(context: &Context, edits: &mut Edits) {
    rename(context, "inline", &INLINE, edits);
    if context.unit.has_typeof_as_a_name() {
        rename(context, "typeof", &TYPEOF, edits);
    }
}

pub fn mend_restrict(context: &Context, edits: &mut Edits) {
    if !context.facts.is_c90 && context.unit.has_identifier(b"restrict") {
        rename(context, "restrict", &RESTRICT, edits);
    }
}

fn rename(context: &Context, word: &str, rule: &'static Rule, edits: &mut Edits) {
    let is_a_name =
        |&at: &usize| !context.unit.is_keyword(at) && !context.code.is_in_system_header(at);
    for at in context.code.mentions(word.as_bytes()).filter(is_a_name) {
        edits.rewrite(rule, at).replace(at, format!("pgrp_{word}"));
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

    #[test]
    fn one_use_that_is_no_operator_makes_typeof_a_name() {
        for name in [
            "int typeof;",
            "char *typeof();",
            "typeof(p) char *p; { }",
            "typeof(p) { }",
            "f(p) { return typeof(p); }",
            "f(p) { if (typeof(p)) g(typeof(p)); }",
            "f(p) { g(typeof(p) == 1); }",
        ] {
            check(mend, "", name, &name.replace("typeof", "pgrp_typeof"));
        }
        let operator = "typeof(a) b; const typeof(a) *c = (typeof(c))0, d = sizeof(typeof(a[0]));
            int f(typeof(a), typeof(a) e) { return (typeof(a)){ 0 }; } typeof(a) const g;";
        check(mend, "", operator, operator);
    }
}
