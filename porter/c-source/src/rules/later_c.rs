//! A build may name `gnu89`, which takes nearly all the syntax of later C. This mends the two
//! things that it does not take, so that a program may be up to date in parts.
//!
//! ```c
//! for (int i = 0; i < n; i++) f();      { int i = 0; for (; i < n; i++) f(); }
//! char *restrict p;                     char *__restrict p;
//! ```

use super::Context;
use crate::edits::{Edits, Rule};

const LOOP: Rule =
    Rule { name: "declaration-in-for", effect: "it moves to a block around the loop" };
const RESTRICT: Rule = Rule { name: "restrict", effect: "it is spelled as gnu89 has it" };

pub fn mend(context: &Context, edits: &mut Edits) {
    if !context.facts.is_gnu89 {
        return;
    }
    for at in context.code.mentions(b"restrict").filter(|&at| context.unit.is_keyword(at)) {
        edits.rewrite(&RESTRICT, at).replace(at, "__restrict");
    }
    for (index, each) in context.unit.loops_with_declarations().iter().enumerate() {
        let mut rewrite = edits.rewrite(&LOOP, each.tokens.start);
        if context.facts.is_clang {
            // Clang takes such a loop, but its names would last to the end of the outer block.
            // The brace follows the previous token, so that a pragma stays next to its loop.
            rewrite.after(each.tokens.start - 1, "{").after(each.tokens.end - 1, "}");
            if index == 0 {
                rewrite.pragma("clang diagnostic ignored \"-Wgcc-compat\"");
            }
        } else {
            rewrite.wrap(each.tokens.clone(), "{", "}").remove(each.opening.clone());
            rewrite.after(each.declaration.end - 1, "for (;");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn a_loops_declaration_keeps_its_scope() {
        check(
            mend,
            "",
            "f() { if (a) for (int i = 0;;) for (long j;;) if (b) c; else d; else e; }",
            "f() { if (a) { int i = 0; for (;;) { long j; for (;;) if (b) c; else d; } } else e; }",
        );
    }

    #[test]
    fn restrict_may_still_be_a_name() {
        check(mend, "", "char *restrict p; int restrict;", "char *__restrict p; int restrict;");
        check(mend, "", "f(int a[restrict]);", "f(int a[__restrict]);");
        let sized = "f(int a[restrict 3], int b[restrict static 3], int *restrict (*c)());";
        check(mend, "", sized, &sized.replace("restrict", "__restrict"));
        let defined = "f(char *restrict, int (*g)()) { return *restrict; }";
        check(mend, "", defined, defined);
    }
}
