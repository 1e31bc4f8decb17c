//! `register` was ignored on what could not go in one, so an array kept its address. A `va_list` was
//! a pointer then, and may be an array now.
//!
//! ```c
//! f() { register char line[80]; }      f() { auto char line[80]; }
//! ```

use crate::declarations::{Declarations, Scope};
use crate::edits::Edits;
use crate::facts::Facts;

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let arrays = source
        .all
        .iter()
        .filter(|each| each.scope == Scope::Block && source.is(each, "register"))
        .filter(|each| {
            source.code.near(each.at, 1) == b"[" || source.type_of(each) == "__builtin_va_list"
        });
    let mut keywords: Vec<usize> = arrays.filter_map(|array| array.storage).collect();
    keywords.dedup();
    for at in keywords {
        edits.replace(source.code, at, "auto");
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
