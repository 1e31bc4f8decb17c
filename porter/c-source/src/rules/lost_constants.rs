//! ISO C's own headers used to have a few more constants. As macros they would take their names from
//! valid programs, and mislead `#ifdef`, so each is supplied only where it is used undeclared.
//!
//! ```c
//! double nearest = HUGE;           double nearest = 3.40282347e+38F;
//! ```

use super::Context;
use crate::edits::{Edits, Rule};

const RULE: Rule = Rule { name: "lost-constant", effect: "it has the value that it used to have" };

pub fn mend(context: &Context, edits: &mut Edits) {
    // Linux never sends this signal either.
    let unused_signal =
        || context.code.value_of_macro("SIGSTKFLT").map(|number| number.to_string());
    let constants: [(&str, &dyn Fn() -> Option<String>); 3] = [
        ("HUGE", &|| Some("3.40282347e+38F".into())),
        ("L_cuserid", &|| Some("9".into())),
        ("SIGEMT", &unused_signal),
    ];
    for (name, value) in constants {
        let mut uses =
            context.unit.references(name.as_bytes()).filter(|it| it.is_undeclared()).peekable();
        let Some(value) = uses.peek().and_then(|_| value()) else { continue };
        uses.for_each(|each| _ = edits.rewrite(&RULE, each.key()).replace(each.key(), &value));
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_an_undeclared_name_is_the_constant() {
        let before = "f() { g(SIGEMT, L_cuserid); } h() { enum { HUGE }; return HUGE; }";
        check(mend, "#define SIGSTKFLT 16", before, &before.replace("SIGEMT, L_cuserid", "16, 9"));
    }
}
