//! Tells old code that has `typeof` as a name from code that has GCC's operator. A call can look just
//! like the operator, so the whole text is judged by any one mention that cannot be that.

use super::keywords::Keyword;
use crate::code::Code;
use crate::lexer::{is_any, is_word};

/// How many tokens are searched for the end of an operand.
const LONGEST_OPERAND: usize = 64;

pub fn is_in(code: &Code) -> bool {
    let mut own = code.mentions(b"typeof").filter(|&at| !code.is_in_system_header(at));
    own.any(|at| !may_start_a_type(code, at) || !has_a_types_operand(code, at))
}

fn may_start_a_type(code: &Code, at: usize) -> bool {
    let before = |count| at.checked_sub(count).map_or(&b";"[..], |at| code.token(at));
    match before(1) {
        b"(" => !is_any(before(2), &["if", "while", "switch"]),
        word if is_word(word) => {
            !matches!(Keyword::spelled(word), Some(Keyword::BasicType | Keyword::Statement))
        }
        other => is_any(other, &[";", ",", "{", "}", ")", "]", ":", "<%", "%>"]),
    }
}

/// Whether something in parentheses follows, and then what may follow a type.
fn has_a_types_operand(code: &Code, at: usize) -> bool {
    if code.token(at + 1) != b"(" || code.token(at + 2) == b")" {
        return false;
    }
    let mut depth = 0;
    let closing = (at + 1..).take(LONGEST_OPERAND).find(|&at| {
        depth += i32::from(code.token(at) == b"(") - i32::from(code.token(at) == b")");
        depth == 0
    });
    match closing.map(|at| code.token(at + 1)) {
        None => true,
        Some(word) if is_word(word) => {
            !matches!(Keyword::spelled(word), Some(Keyword::BasicType | Keyword::Tag))
        }
        Some(other) => is_any(other, &["*", "(", ")", "[", ",", ":", ";"]),
    }
}
