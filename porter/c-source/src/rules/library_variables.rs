//! A variable with no `extern` and no value was the library's, if the library had one. In ISO C it
//! is the program's own, and starts as 0. The text has two meanings, so the user is told.
//!
//! ```c
//! char **environ;                  extern char **environ;
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::{Declaration, Kind, Scope, Type};

const RULE: Rule = Rule { name: "environ", effect: "it is the C library's" };

/// These do not start as 0 in the library, and `-fcommon` is enough to make them the library's.
const WITH_VALUES: [&str; 6] =
    ["optind", "opterr", "optopt", "sys_nerr", "sys_errlist", "sys_siglist"];

pub fn mend(context: &Context, edits: &mut Edits) {
    for name in WITH_VALUES {
        if let Some(first) = tentative_definitions(context, name).first() {
            warn(context, first, edits);
        }
    }
    let mut environs = tentative_definitions(context, "environ");
    environs.retain(|it| it.ty.pointee().and_then(Type::pointee).is_some_and(|ty| ty.is("char")));
    let Some(first) = environs.first() else { return };
    warn(context, first, edits);
    edits.rewrite(&RULE, first.at).prelude("extern char **environ;");
    // The same specifiers may serve other names, which must stay definitions.
    for each in environs {
        edits.rewrite(&RULE, each.at).replace(each.at, "pgrp_unused_environ");
    }
}

/// Finds a variable's definitions with no storage class, unless the file gives it a value.
fn tentative_definitions<'u>(context: &Context<'u>, name: &str) -> Vec<&'u Declaration<'u>> {
    let all = || context.unit.own_globals(name.as_bytes());
    let has_no_value = all().all(|it| it.kind == Kind::Variable && !it.has_initializer);
    all().filter(|it| has_no_value && it.scope == Scope::File && it.storage.is_none()).collect()
}

fn warn(context: &Context, variable: &Declaration, edits: &mut Edits) {
    let name = variable.name.escape_ascii();
    let cure = "write extern if that is meant, and otherwise rename it";
    let message = format!("{name} is taken to be the C library's, as it was before ISO C; {cure}");
    edits.warn(context.code, variable.at, message);
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_a_definition_with_no_value_gives_way() {
        let after = "extern char **environ; char *name, **pgrp_unused_environ;";
        assert_eq!(check(mend, "", "char *name, **environ;", after).len(), 1);
        assert_eq!(check(mend, "", "int optind;", "int optind;").len(), 1);
        assert_eq!(check(mend, "", "int sys_nerr;", "int sys_nerr;").len(), 1);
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
