//! The one reader of C, for preprocessed text and for source as it lies.

mod code;
pub mod lexer;
pub mod uses;

pub use code::Code;
