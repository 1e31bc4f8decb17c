//! Reads and rewrites C text. It takes bytes and does no I/O.
//!
//! `pgrp cc` gives it what the compiler's preprocessor prints, as [`Code`]. [`translate`] has
//! `syntax` read that once. `port` then binds the process-group calls, `rules` mends the habits of
//! old programs, and [`render`] makes the text that the compiler gets.
//!
//! `pgrp scan` has no preprocessor, so [`raw`] reads a source as it lies.

mod code;
mod edits;
mod facts;
mod lexer;
pub mod old_preprocessor;
mod port;
pub mod raw;
pub mod render;
mod report;
mod rules;
mod splices;
mod syntax;
mod translation;

pub use code::{Code, Location};
pub use edits::Edits;
pub use facts::Facts;
pub use port::{Header, Need};
pub use report::{TraceLine, Warning};
pub use translation::{OLD_C, Purpose, Request, Translation, has_old_definition, translate};
