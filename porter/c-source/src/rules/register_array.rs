//! `register` was ignored on what could not go in one, so an array kept its address. A `va_list` was
//! a pointer then, and may be an array now.
//!
//! ```c
//! f() { register char line[80]; }      f() { auto char line[80]; }
//! ```

use super::Context;
use crate::edits::{Edits, Rule};
use crate::syntax::{Scope, Storage};

const RULE: Rule = Rule { name: "register-array", effect: "it is an ordinary variable" };

pub fn mend(context: &Context, edits: &mut Edits) {
    for variable in context.unit.own_declarations().filter(|it| it.scope == Scope::Block) {
        if let Some((Storage::Register, keyword)) = variable.storage
            && (variable.ty.element().is_some() || variable.ty.is("__builtin_va_list"))
        {
            edits.rewrite(&RULE, variable.at).replace(keyword, "auto");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_an_array_in_a_block_changes() {
        let before = "f(v) register char v[]; { register n; register char a[8], b[8]; }";
        check(mend, "", before, &before.replace("register char a", "auto char a"));
    }
}
