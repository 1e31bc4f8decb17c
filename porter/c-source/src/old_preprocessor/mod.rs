//! What only an old preprocessor got right. These rules act before the text is read as C.
//!
//! A source that has such macros is preprocessed again, with [`mark_macros`] before they are
//! expanded and [`settle_marks`] after.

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
}

/// Finds them in a text that has its macros' definitions, as from `-dD`.
pub fn find_macros(code: &Code) -> OldMacros {
    let mut found = OldMacros::default();
    parameter_in_quotes::find(code, &mut found);
    void_as_a_macro::find(code, &mut found);
    found
}

pub fn mark_macros(unexpanded: &[u8]) -> Vec<u8> {
    edited(unexpanded, [parameter_in_quotes::mark, void_as_a_macro::mark])
}

pub fn settle_marks(expanded: &[u8]) -> Vec<u8> {
    edited(expanded, [parameter_in_quotes::assemble, void_as_a_macro::restore])
}

fn edited(text: &[u8], steps: [fn(&Code, &mut Splices); 2]) -> Vec<u8> {
    let (code, mut splices) = (Code::read(text, ""), Splices::default());
    steps.iter().for_each(|step| step(&code, &mut splices));
    splices.apply(text)
}
