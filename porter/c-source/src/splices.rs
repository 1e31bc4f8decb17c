//! Replacements of bytes in a text.

use std::ops::Range;

/// They must not overlap. Those that start at one offset are made in the order of their addition.
#[derive(Default)]
pub struct Splices(Vec<(Range<usize>, Vec<u8>)>);

impl Splices {
    pub fn replace(&mut self, span: Range<usize>, text: impl Into<Vec<u8>>) {
        self.0.push((span, text.into()));
    }

    /// Inserts a text before any other that is inserted at that offset.
    pub fn insert_first(&mut self, offset: usize, text: impl Into<Vec<u8>>) {
        self.0.insert(0, (offset..offset, text.into()));
    }

    pub fn apply(mut self, text: &[u8]) -> Vec<u8> {
        self.0.sort_by_key(|(span, _)| (span.start, span.end));
        let (mut changed, mut done) = (Vec::with_capacity(text.len()), 0);
        for (span, replacement) in self.0 {
            assert!(done <= span.start, "two splices overlap at byte {done}");
            changed.extend_from_slice(&text[done..span.start]);
            changed.extend_from_slice(&replacement);
            done = span.end;
        }
        changed.extend_from_slice(&text[done..]);
        changed
    }
}
