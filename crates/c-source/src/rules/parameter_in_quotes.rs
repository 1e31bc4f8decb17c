//! The preprocessor replaced a macro's parameter inside quotes, too. That is surely what is meant
//! where a parameter is used nowhere else.
//!
//! ```c
//! #define CTRL(c) ('c' & 037)
//! CTRL(D)                          ('D' & 037)
//! ```
//!
//! Only the preprocessor sees the argument. So [`mark`] has the macro pass it on as a string, and
//! [`assemble`] puts the literal together in what comes out.

use crate::code::Code;
use crate::edits::Edits;
use crate::lexer::{self, Macro, Token, is_word_byte};

const MARK: &str = "pgrp_in_quotes";

/// The literal, in pieces: each run of letters and digits, and each escape or other byte.
fn pieces(literal: Token) -> impl Iterator<Item = Token> {
    let mut rest = literal;
    std::iter::from_fn(move || {
        let length = match rest {
            [] => return None,
            [b'\\', _, ..] => 2,
            _ => rest.iter().take_while(|&&byte| is_word_byte(byte)).count().max(1),
        };
        rest.split_off(..length)
    })
}

fn is_literal(token: &Token) -> bool {
    matches!(token, [b'\'', .., b'\''] | [b'"', .., b'"']) && !token.contains(&b'\n')
}

/// The parameters that a macro has only inside quotes. One that uses `#` is standard C.
fn quoted_parameters<'a>(definition: &Macro<'a>) -> Vec<Token<'a>> {
    let mut parameters = definition.parameters.clone();
    for token in definition.body.clone() {
        if parameters.is_empty() || token == b"#" {
            return Vec::new();
        }
        parameters.retain(|&parameter| parameter != token);
    }
    let in_quotes = |parameter: &Token| {
        definition.body.clone().filter(is_literal).any(|literal| is_named_in(literal, parameter))
    };
    parameters.retain(in_quotes);
    parameters
}

/// `%s` is a conversion, whatever a parameter is called.
fn is_named_in(literal: Token, parameter: Token) -> bool {
    pieces(literal).any(|piece| {
        piece == parameter && !literal[..lexer::offset(literal, piece)].ends_with(b"%")
    })
}

/// Whether any of the program's own macros is of this kind.
pub fn is_in(code: &Code) -> bool {
    let with_quotes =
        code.own_directives().filter(|directive| memchr::memchr2(b'\'', b'"', directive).is_some());
    with_quotes
        .filter_map(Macro::defined_by)
        .any(|definition| !quoted_parameters(&definition).is_empty())
}

pub fn mark(unexpanded: &Code, edits: &mut Edits) {
    for definition in unexpanded.own_directives().filter_map(Macro::defined_by) {
        let parameters = quoted_parameters(&definition);
        let is_marked = |literal: &Token| {
            is_literal(literal) && parameters.iter().any(|name| is_named_in(literal, name))
        };
        for literal in definition.body.clone().filter(is_marked) {
            let spell = |piece: Token| match parameters.contains(&piece) {
                true => [b"#", piece].concat(),
                false => [b"\"", &*piece.escape_ascii().collect::<Vec<u8>>(), b"\""].concat(),
            };
            let words: Vec<Vec<u8>> = pieces(literal).map(spell).collect();
            edits.splice(
                unexpanded.span(literal),
                [b" ", MARK.as_bytes(), b"(", &words.join(&b' '), b") "].concat(),
            );
        }
    }
}

pub fn assemble(code: &Code, edits: &mut Edits) {
    for at in code.mentions(MARK.as_bytes()).filter(|&at| code.near(at, 1) == b"(") {
        let strings: Vec<Token> = code.tokens[at + 2..]
            .iter()
            .copied()
            .take_while(|token| token.starts_with(b"\""))
            .collect();
        if code.near(at + 2 + strings.len(), 0) == b")" {
            edits.replace(
                code,
                at,
                strings.iter().flat_map(|string| contents(string)).collect::<Vec<u8>>(),
            );
            edits.remove(code, at + 1..at + 3 + strings.len());
        }
    }
}

/// The text that a string was made from.
fn contents(string: Token) -> Vec<u8> {
    let inside = string.get(1..string.len() - 1).unwrap_or_default();
    pieces(inside)
        .flat_map(|piece| match piece {
            [b'\\', escaped @ (b'\\' | b'"' | b'\'')] => vec![*escaped],
            _ => piece.to_vec(),
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::super::{mark_macros, settle_marks};

    #[test]
    fn the_argument_goes_through_as_a_string() {
        assert_eq!(
            mark_macros(b"#define C(c) ('c'&037)"),
            br##"#define C(c) ( pgrp_in_quotes("\'" #c "\'") &037)"##
        );
        assert_eq!(settle_marks(br#"pgrp_in_quotes("\'" "D" "\'")"#).trim_ascii_end(), b"'D'");
    }

    #[test]
    fn a_macro_that_works_today_is_left_alone() {
        for text in [
            "#define F(c) (c == 'c')",
            "#define F(n) puts(\"\\n\")",
            "#define F(s) g(\"%s\")",
            "#define F(a, b) #a \"b\"",
        ] {
            assert_eq!(mark_macros(text.as_bytes()), text.as_bytes());
        }
    }
}
