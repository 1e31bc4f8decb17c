//! Clang leaves the macros in a pragma unexpanded, and does not show what `pop_macro` brings back.
//! So in rewritten text such a pragma may get another value. It gets a warning.
//!
//! ```c
//! #pragma pop_macro("SIZE")
//! #pragma pack(SIZE)
//! ```

use super::Context;
use crate::edits::Edits;
use crate::lexer::{self, Token, is_word};
use crate::report::Warning;
use std::collections::HashSet;

pub fn warn(context: &Context, edits: &mut Edits) {
    let code = context.code;
    let mut pragmas =
        code.own_directives().filter(|it| lexer::starts_with(it, &["pragma"])).peekable();
    if !context.facts.is_clang || pragmas.peek().is_none() {
        return;
    }
    let files = code.own_files().into_iter();
    let texts: Vec<_> =
        files.map(|name| (context.read_file)(&String::from_utf8_lossy(name))).collect();
    let popped: HashSet<Token> = texts.iter().flat_map(|text| popped_in(text)).collect();
    for pragma in pragmas {
        let Some(name) = lexer::inside(pragma).find(|word| popped.contains(word)) else { continue };
        edits.warnings.push(Warning {
            location: code.location_of_offset(code.span(pragma).start),
            message: format!(
                "this pragma may not get the value that pop_macro gives {}; write the value here",
                name.escape_ascii()
            ),
        });
    }
}

fn popped_in(text: &[u8]) -> impl Iterator<Item = Token<'_>> {
    const POP: &[u8] = b"pop_macro";
    memchr::memmem::find_iter(text, POP).filter_map(|at| {
        let mut words = text[at + POP.len()..].split(|&byte| !lexer::is_word_byte(byte));
        words.find(|word| is_word(word))
    })
}
