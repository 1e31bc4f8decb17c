//! BSD's own `CTRL` took a bare character, and later systems' took a constant or a variable. A file
//! means the first if it gives `CTRL` a character that it declares nowhere.
//!
//! ```c
//! case CTRL(D):      case ('D' & 037):
//! ```
//!
//! include/pgrp/old/sys/ioctl.h spells the macro's mask in a way by which it can be found.

use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;

const MASK: &[u8] = b"000037";

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    let is_bare_argument = |&at: &usize| {
        code.near(at, 2) == MASK
            && code.near(at, -1) == b"("
            && matches!(code.tokens[at], [character] if !character.is_ascii_digit())
    };
    let arguments: Vec<usize> = (0..code.tokens.len()).filter(is_bare_argument).collect();
    if arguments.iter().any(|&at| !could_be_a_variable(source, at)) {
        for at in arguments {
            edits.replace(code, at, format!("'{}'", code.tokens[at].escape_ascii()));
        }
    }
}

/// A function's parameters need not be declared, so its heading counts too.
fn could_be_a_variable(source: &Declarations, at: usize) -> bool {
    const LONGEST_HEADING: usize = 256;
    let (tokens, name) = (&source.code.tokens, source.code.tokens[at]);
    let function = tokens[source.outermost(at)..at].iter().take(LONGEST_HEADING);
    source.named(name).next().is_some()
        || function.take_while(|&&token| token != b"{").any(|&token| token == name)
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn one_bare_character_shows_what_all_are() {
        let before = "f(n) { g((D&000037), (n&000037), ('x'&000037), (D&037)); }";
        let after = "f(n) { g(('D'&000037), ('n'&000037), ('x'&000037), (D&037)); }";
        check(mend, "", before, after);
    }

    #[test]
    fn a_variable_stays_one() {
        let text = "f(n) { int c; g((c&000037), (n&000037)); }";
        check(mend, "", text, text);
    }
}
