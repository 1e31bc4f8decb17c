//! `errno` was a plain variable, which programs declared for themselves. Now each thread has one.
//!
//! ```c
//! extern int errno;                extern int (*__errno_location());
//! f() { return errno; }            f() { return (*__errno_location()); }
//! ```

use crate::declarations::{Declarations, Scope};
use crate::edits::Edits;
use crate::facts::Facts;
use crate::lexer::{is_any, is_word};

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    if source.own(b"errno").next().is_none_or(|own| source.is(own, "static")) {
        return;
    }
    // The program's declaration may be in an earlier function.
    if source.own(b"errno").all(|own| own.scope == Scope::Block) {
        edits.prelude += "extern int *__errno_location();";
    }
    let locals = source
        .named(b"errno")
        .filter(|each| each.scope != Scope::File && !source.is(each, "extern"));
    let functions_with_their_own: Vec<usize> = locals.map(|local| local.outermost).collect();
    for at in code.own_mentions(b"errno") {
        let previous = code.near(at, -1);
        let is_in_a_structure = code.brace(at).is_some_and(|brace| {
            [-1, -2].iter().any(|&back| is_any(code.near(brace, back), &["struct", "union"]))
        });
        let is_parameter = code.brace(at).is_none() && code.parenthesis(at).is_some();
        let is_member = code.is_member(at) || (is_in_a_structure && is_word(previous));
        if !is_member
            && !is_parameter
            && functions_with_their_own.binary_search(&source.outermost(at)).is_err()
        {
            edits.replace(code, at, "(*__errno_location())");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_the_librarys_errno_is_replaced() {
        let others = "struct s { int errno; } v; g(errno) int errno; { v.errno = errno; }";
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
