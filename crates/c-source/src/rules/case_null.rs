//! `NULL` was a plain 0, so programs also used it for the character that ends a string.
//!
//! ```c
//! case ((void *)0):                case 0:
//! ```

use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

const LABEL: [&[u8]; 9] = [b"case", b"(", b"(", b"void", b"*", b")", b"0", b")", b":"];

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    for at in (0..code.tokens.len()).filter(|&at| code.tokens[at..].starts_with(&LABEL)) {
        edits.replace(code, at + 1, " 0");
        edits.remove(code, at + 2..at + LABEL.len() - 1);
    }
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn only_a_label_changes() {
        check(mend, "", "case ((void *)0): return ((void *)0);", "case 0: return ((void *)0);");
    }
}
