//! What only an old preprocessor got right. These rules act before the text is read as C.
//!
//! A source that has such macros is preprocessed again, with [`OldMacros::mark`] before they are
//! expanded and [`OldMacros::settle`] after.

mod control_z;
pub(crate) mod parameter_in_quotes;
mod void_as_a_macro;

pub use control_z::remove_control_z;

use crate::code::Code;
use crate::report::{TraceLine, Warning};
use crate::splices::Splices;

/// The macros of a source that need marks.
#[derive(Default)]
pub struct OldMacros {
    /// One line for each.
    pub trace: Vec<TraceLine>,
    pub warnings: Vec<Warning>,
    has_void: bool,
}

/// Finds them in a text that has its macros' definitions, as from `-dD`.
pub fn find_macros(code: &Code) -> OldMacros {
    let mut found = OldMacros::default();
    parameter_in_quotes::find(code, &mut found);
    void_as_a_macro::find(code, &mut found);
    found
}

impl OldMacros {
    /// Marks them in the text of one of the program's files, as it lies.
    pub fn mark(&self, unexpanded: &[u8]) -> Vec<u8> {
        let text = edited(unexpanded, parameter_in_quotes::mark);
        if self.has_void { edited(&text, void_as_a_macro::mark) } else { text }
    }

    /// Marks the value of an option `-D`.
    pub fn mark_option(&self, definition: &[u8]) -> Vec<u8> {
        const START: &[u8] = b"#define ";
        self.mark(&[START, definition].concat()).split_off(START.len())
    }

    /// Gives the marks their meaning in the preprocessor's output. `None` if some macro had none.
    pub fn settle(&self, expanded: &[u8]) -> Option<Vec<u8>> {
        let text = edited(expanded, parameter_in_quotes::assemble);
        let is_settled = find_macros(&Code::read(&text, "")).trace.is_empty();
        is_settled.then(|| void_as_a_macro::restore(&text))
    }
}

fn edited(text: &[u8], step: fn(&Code, &mut Splices)) -> Vec<u8> {
    let mut splices = Splices::default();
    step(&Code::read(text, ""), &mut splices);
    splices.apply(text)
}

/// Replaces each `old` in a text.
pub fn replaced(text: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let mut splices = Splices::default();
    memchr::memmem::find_iter(text, old).for_each(|at| splices.replace(at..at + old.len(), new));
    splices.apply(text)
}
