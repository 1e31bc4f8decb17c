//! A pointer could be assigned to, or stepped, through a cast to another type of pointer.
//!
//! ```c
//! (char *)p += 3;                  (*(char **)&p) += 3;
//! *((short *)p)++ = 1;             *((*(short **)&p))++ = 1;
//! ```

use crate::code::Code;
use crate::declarations::Declarations;
use crate::edits::Edits;
use crate::facts::Facts;
use crate::lexer::{is_any, is_word};

pub fn mend(source: &Declarations, _: &Facts, edits: &mut Edits) {
    let code = source.code;
    for close in code.own_mentions(b")").filter(|&at| code.near(at, -1) == b"*") {
        let (open, name) = (code.partner(close), close + 1);
        if open >= close || code.brace(close).is_none() || !is_word(code.near(name, 0)) {
            continue;
        }
        let is_assigned =
            is_any(code.near(open, -1), &[";", "{", "}", "("]) && is_an_assignment(code, name + 1);
        let is_wrapped = code.near(open, -1) == b"("
            && code.near(name, 1) == b")"
            && !is_a_call_or_condition(code, open - 1);
        if is_assigned
            || (is_wrapped
                && (is_a_step(code, name + 2) || is_a_step(code, open.saturating_sub(3))))
        {
            edits.before(code, open, "(*");
            edits.replace(code, close, "*)&");
            edits.after(code, name, ")");
        }
    }
}

fn is_a_call_or_condition(code: &Code, open: usize) -> bool {
    let previous = code.near(open, -1);
    (is_word(previous) && previous != b"return") || is_any(previous, &[")", "]"])
}

fn is_an_assignment(code: &Code, at: usize) -> bool {
    code.near(at, 0) == b"=" || (is_any(code.near(at, 0), &["+", "-"]) && code.near(at, 1) == b"=")
}

/// `++` or `--`, which are two tokens that touch.
fn is_a_step(code: &Code, at: usize) -> bool {
    let (first, second) = (code.near(at, 0), code.near(at, 1));
    is_any(first, &["+", "-"]) && first == second && code.span(first).end == code.span(second).start
}

#[cfg(test)]
mod tests {
    use super::super::check;
    use super::*;

    #[test]
    fn the_variable_is_reached_through_its_address() {
        check(
            mend,
            "",
            "f() { (char *)p += 3; *((short *)p)++ = 1; }",
            "f() { (*(char **)&p) += 3; *((*(short **)&p))++ = 1; }",
        );
        let modern = "f() { *(char *)p = 1; q = ((char *)p) + +1; if ((char *)p) ++n; }";
        check(mend, "", modern, modern);
    }
}
