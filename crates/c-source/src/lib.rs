//! Reads and rewrites C text. It takes bytes and does no I/O.
//!
//! `pgrp cc` gives it what the compiler's preprocessor prints, as [`Code`]. [`port`] then plans
//! what the process-group calls need, and [`rules`] mends the habits of pre-standard C.
//! `pgrp scan` has no preprocessor, so [`raw`] reads a source as it lies.

mod code;
mod declarations;
mod edits;
mod facts;
pub mod layer;
mod lexer;
pub mod port;
pub mod raw;
pub mod render;
pub mod rules;
mod uses;

pub use code::Code;
pub use edits::Edits;
pub use facts::Facts;
