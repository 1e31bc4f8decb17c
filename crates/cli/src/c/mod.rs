//! The one reader of C, for preprocessed text and for source as it lies.

pub mod branches;
mod code;
pub mod idioms;
pub mod lexer;
pub mod uses;

pub use code::Code;
