//! `errno` was a plain variable, which programs declared for themselves. Now each thread has one.
//!
//! ```c
//! extern int errno;                extern int (*__errno_location());
//! f() { return errno; }            f() { return (*__errno_location()); }
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::{Declaration, Kind, Storage};

const RULE: Rule = Rule { name: "errno", effect: "it is the C library's" };
const LOCATION: &str = "(*__errno_location())";

pub fn mend(context: &Context, edits: &mut Edits) {
    let unit = context.unit;
    let declarations: Vec<&Declaration> = unit.own_globals(b"errno").collect();
    let is_the_librarys = |it: &&Declaration| it.kind == Kind::Variable && !it.is(Storage::Static);
    let Some(first) = declarations.first().filter(|_| declarations.iter().all(is_the_librarys))
    else {
        return;
    };
    // The program's declaration may be in an earlier function.
    if unit.global_references(b"errno").any(|it| it.is_undeclared()) {
        edits.rewrite(&RULE, first.at).prelude("extern int *__errno_location();");
    }
    let uses = unit.global_references(b"errno").map(|it| it.key());
    for at in declarations.iter().map(|it| it.at).chain(uses) {
        edits.rewrite(&RULE, at).replace(at, LOCATION);
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_the_librarys_errno_is_replaced() {
        let others =
            "struct s { int errno; } v; g(errno) { v.errno = errno; } h(int errno) { g(errno); }
                      i() { enum { errno }; errno: return errno; }";
        let after = format!(
            "extern int (*__errno_location()); f() {{ return (*__errno_location()); }} {others}"
        );
        check(mend, "", &format!("extern int errno; f() {{ return errno; }} {others}"), &after);
    }

    #[test]
    fn one_function_may_declare_it_for_the_others() {
        let before = "f() { extern int errno; } g() { return errno; }";
        let after = before.replace("errno", "(*__errno_location())");
        check(mend, "", before, &format!("extern int *__errno_location(); {after}"));
    }
}
