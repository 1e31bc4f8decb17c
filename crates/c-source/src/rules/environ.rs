//! A variable with no `extern` and no value was the library's, if the library had one. In ISO C it
//! is the program's own, and is null. The text has two meanings, so the user is told.
//!
//! ```c
//! char **environ;                  extern char **environ;
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::{Declaration, Kind, Scope, Type};

const RULE: Rule = Rule { name: "environ", effect: "it is the C library's" };
const WARNING: &str = "environ is taken to be the C library's, as it was before ISO C; \
                       write extern if so, and otherwise rename it";

pub fn mend(context: &Context, edits: &mut Edits) {
    let declarations = || context.unit.own_globals(b"environ");
    let is_list_of_strings = |it: &Declaration| {
        it.kind == Kind::Variable
            && it.ty.pointee().and_then(Type::pointee).is_some_and(|ty| ty.is("char"))
    };
    if !declarations().all(|it| is_list_of_strings(it) && !it.has_initializer) {
        return;
    }
    let mut tentative =
        declarations().filter(|it| it.scope == Scope::File && it.storage.is_none()).peekable();
    let Some(first) = tentative.peek() else { return };
    edits.warn(context.code, first.at, WARNING);
    edits.rewrite(&RULE, first.at).prelude("extern char **environ;");
    // The same specifiers may serve other names, which must stay definitions.
    for each in tentative {
        edits.rewrite(&RULE, each.at).replace(each.at, "pgrp_unused_environ");
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_a_definition_with_no_value_gives_way() {
        let after = "extern char **environ; char *name, **pgrp_unused_environ;";
        assert_eq!(check(mend, "", "char *name, **environ;", after).len(), 1);
        for text in [
            "extern char **environ;",
            "static char **environ;",
            "char **environ = 0;",
            "int environ;",
        ] {
            assert_eq!(check(mend, "", text, text), [""; 0]);
        }
    }
}
