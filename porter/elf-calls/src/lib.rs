//! Reads ELF files: what they import, and whether their calls of `setpgrp` and `getpgrp` pass
//! arguments. It takes bytes and does no I/O.

mod abi;
pub mod calls;
pub mod contents;
mod image;

pub use abi::Abi;
pub use image::{Image, Kind, is_a_out, is_elf};
