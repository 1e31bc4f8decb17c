//! `inline` was no keyword, and it was a common name for a line of input. In a file that has it where
//! the keyword cannot stand, it gets another name.
//!
//! ```c
//! char inline[80];                 char pgrp_inline[80];
//! ```

use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    let mentions = || code.own_mentions(b"inline");
    if mentions().any(|at| !source.is_qualifier(at)) {
        mentions().for_each(|at| edits.replace(code, at, "pgrp_inline"));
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
}
