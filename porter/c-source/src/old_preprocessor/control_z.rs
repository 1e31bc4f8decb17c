//! DOS and CP/M ended a text with ^Z, which today's compilers take for a stray character. One that
//! is outside a literal becomes a blank.

use crate::code::Code;
use crate::edits::Rule;
use crate::report::TraceLine;

const RULE: Rule = Rule { name: "control-z", effect: "the mark of a file's end is left out" };
const CONTROL_Z: u8 = 0x1a;

/// Returns one line of the trace for each run of them.
pub fn remove_control_z(text: &mut [u8], name: &str) -> Vec<TraceLine> {
    let mut offsets: Vec<usize> = memchr::memchr_iter(CONTROL_Z, text).collect();
    if offsets.is_empty() {
        return Vec::new();
    }
    let code = Code::read(text, name);
    offsets.retain(|offset| {
        let next = code.tokens.partition_point(|token| code.span(token).end <= *offset);
        code.tokens.get(next).is_none_or(|token| !code.span(token).contains(offset))
    });
    let runs = offsets.chunk_by(|one, next| one + 1 == *next);
    let line = |run: &[usize]| TraceLine {
        location: code.location_of_offset(run[0]),
        rule: &RULE,
        subject: "^Z".into(),
    };
    let trace = runs.map(line).collect();
    offsets.into_iter().for_each(|offset| text[offset] = b' ');
    trace
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_one_in_a_literal_stays() {
        let mut text = *b"char c = '\x1a';\n\x1a\x1a";
        assert_eq!(remove_control_z(&mut text, "t.c").len(), 1);
        assert_eq!(&text, b"char c = '\x1a';\n  ");
    }
}
