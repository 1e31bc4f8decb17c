//! Changes to a text. Each replaces one token or adds beside one, so every line keeps its number.

use crate::code::Code;
use crate::lexer::Token;
use std::ops::Range;

#[derive(Default)]
pub struct Edits {
    /// Declarations and pragmas that are to come before the source.
    pub prelude: String,
    /// What the user must be told of them, each with the index of its token.
    pub doubts: Vec<(usize, &'static str)>,
    changes: Vec<(Range<usize>, Vec<u8>)>,
}

impl Edits {
    pub fn is_empty(&self) -> bool {
        self.prelude.is_empty() && self.changes.is_empty()
    }

    /// The other's prelude comes first, because it may hold pragmas.
    pub(crate) fn append(&mut self, other: Self) {
        self.prelude.insert_str(0, &other.prelude);
        self.changes.extend(other.changes);
    }

    /// Of two changes to the same text, the first holds.
    pub(crate) fn splice(&mut self, span: Range<usize>, text: impl Into<Vec<u8>>) {
        self.changes.push((span, text.into()));
    }

    pub(crate) fn replace(&mut self, code: &Code, at: usize, text: impl Into<Vec<u8>>) {
        self.splice(code.span(code.tokens[at]), text);
    }

    pub(crate) fn remove(&mut self, code: &Code, tokens: Range<usize>) {
        tokens.for_each(|at| self.replace(code, at, " "));
    }

    pub(crate) fn remove_directive(&mut self, code: &Code, directive: Token) {
        self.splice(code.span(directive), "");
    }

    pub(crate) fn before(&mut self, code: &Code, at: usize, text: impl Into<Vec<u8>>) {
        let start = code.span(code.tokens[at]).start;
        self.splice(start..start, text);
    }

    pub(crate) fn after(&mut self, code: &Code, at: usize, text: impl Into<Vec<u8>>) {
        let end = code.span(code.tokens[at]).end;
        self.splice(end..end, text);
    }

    /// The text with the changes made, and without the prelude.
    pub(crate) fn apply(mut self, text: &[u8]) -> Vec<u8> {
        self.changes.sort_by_key(|(span, _)| (span.start, span.end));
        let (mut changed, mut done) = (Vec::with_capacity(text.len()), 0);
        for (span, replacement) in self.changes {
            if span.start >= done {
                changed.extend_from_slice(&text[done..span.start]);
                changed.extend_from_slice(&replacement);
                done = span.end;
            }
        }
        changed.extend_from_slice(&text[done..]);
        changed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn additions_surround_a_token_and_its_first_replacement_holds() {
        let (code, mut edits) = (Code::read(b"a\nb c"), Edits::default());
        edits.replace(&code, 1, "first");
        edits.replace(&code, 1, "second");
        edits.after(&code, 1, ")");
        edits.before(&code, 1, "(");
        assert_eq!(edits.apply(code.text), b"a\n(first) c");
    }
}
