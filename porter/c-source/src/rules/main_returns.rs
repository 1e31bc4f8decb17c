//! A `main` that ran off its end gave whatever its last call had, and builds came to rely on 0.
//! From C99 on, the compiler sees to a `main` that returns an `int`.
//!
//! ```c
//! main() { puts("done"); }         main() { puts("done"); return 0; }
//! ```

use super::Context;
use crate::edits::{Edits, Rule};

const RULE: Rule = Rule { name: "main-returns", effect: "it returns 0 at its end" };

pub fn mend(context: &Context, edits: &mut Edits) {
    let unit = context.unit;
    let Some(main) = unit.definition(b"main") else { return };
    let declaration = main.declaration;
    let is_only_declaration = unit.own_globals(b"main").count() == 1;
    let void = declaration.specifier(context.code, "void").filter(|_| is_only_declaration);
    if let Some(void) = void.filter(|_| declaration.returns("void")) {
        edits
            .rewrite(&RULE, declaration.at)
            .replace(void, "int")
            .before(main.closing_brace(), "return 0;");
    } else if context.facts.is_c90 && declaration.returns("int") && !unit.ends_with_return(&main) {
        edits.rewrite(&RULE, declaration.at).before(main.closing_brace(), "return 0;");
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn main_ends_with_success() {
        check(mend, "", "void main() { f(); }", "int main() { f(); return 0; }");
        check(mend, "", "main() { if (a) return 1; }", "main() { if (a) return 1; return 0; }");
        check(mend, "", "main() { return 1; }", "main() { return 1; }");
    }
}
