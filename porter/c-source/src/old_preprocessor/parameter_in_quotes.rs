//! The preprocessor replaced a macro's parameter inside quotes, too. ISO C's does not, so the text
//! has two meanings, and the user is told which it gets. It gets the old one if the macro uses the
//! parameter nowhere else.
//!
//! ```c
//! #define CTRL(c) ('c' & 037)
//! CTRL(D)                          ('D' & 037)
//! ```
//!
//! Only the preprocessor sees the argument. So [`mark`] has the macro pass it on as a string, and
//! [`assemble`] puts the literal together in what comes out.

use super::OldMacros;
use crate::code::Code;
use crate::edits::{Edits, Rule};
use crate::lexer::{self, Macro, Token, is_word_byte};
use crate::report::{TraceLine, Warning};
use crate::splices::Splices;
use crate::syntax::Unit;
use std::collections::HashSet;

const RULE: Rule = Rule { name: "parameter-in-quotes", effect: "the argument takes its place" };
const MARK: &str = "pgrp_in_quotes";

/// A literal in a macro's body that has the name of a parameter in it.
struct Quotation<'a> {
    literal: Token<'a>,
    parameter: Token<'a>,
    /// Whether the macro uses the parameter only inside quotes.
    is_replaced: bool,
}

/// Splits a literal into each run of letters and digits, and each escape or other byte.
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

fn is_quoted(token: &Token) -> bool {
    matches!(token, [b'\'', .., b'\''] | [b'"', .., b'"']) && !token.contains(&b'\n')
}

/// The pieces that could name a parameter. `%-*s` is a conversion, whatever a parameter is called.
fn words_in(literal: Token) -> impl Iterator<Item = Token> {
    let ends_a_conversion = move |piece: Token| {
        let mut before = literal[..lexer::offset(literal, piece)].iter().rev();
        before.find(|byte| !b"-+#*.0123456789".contains(byte)) == Some(&b'%')
    };
    pieces(literal).filter(move |piece| !ends_a_conversion(piece))
}

/// Those of the program's own macros, in order. A macro that uses `#` is ISO C, and has none.
fn quotations<'a>(code: &Code<'a>) -> Vec<Quotation<'a>> {
    let with_quotes = code.own_directives().filter(|it| memchr::memchr2(b'\'', b'"', it).is_some());
    let mut found = Vec::new();
    for Macro { parameters, body, .. } in with_quotes.filter_map(Macro::defined_by) {
        let tokens: HashSet<Token> = body.clone().collect();
        for literal in body.filter(is_quoted).filter(|_| !tokens.contains(&b"#"[..])) {
            let named = words_in(literal).filter(|word| parameters.contains(word));
            let is_replaced = |parameter| !tokens.contains(parameter);
            found.extend(named.map(|parameter| Quotation {
                literal,
                parameter,
                is_replaced: is_replaced(parameter),
            }));
        }
    }
    found
}

/// One for each literal that is of this kind, and that has come out of its macro.
fn expanded_quotations<'a>(code: &Code<'a>, are_replaced: bool) -> Vec<Quotation<'a>> {
    let mut found = quotations(code);
    found.retain(|each| each.is_replaced == are_replaced);
    found.dedup_by_key(|each| each.literal.as_ptr());
    if !found.is_empty() {
        let literals: HashSet<Token> = code.tokens.iter().copied().filter(is_quoted).collect();
        found.retain(|each| literals.contains(each.literal));
    }
    found
}

impl Quotation<'_> {
    fn warning(&self, code: &Code) -> Warning {
        let (parameter, literal) =
            (self.parameter.escape_ascii(), String::from_utf8_lossy(self.literal));
        let message = match self.is_replaced {
            true => format!(
                "the parameter {parameter} is replaced inside {literal}, as it was before ISO C; \
                 if that is not meant, rename the parameter"
            ),
            false => format!(
                "the parameter {parameter} is not replaced inside {literal}, though it was before \
                 ISO C; if that is meant, write #{parameter}"
            ),
        };
        Warning { location: code.location_of_offset(code.span(self.literal).start), message }
    }
}

pub fn find(code: &Code, found: &mut OldMacros) {
    for each in expanded_quotations(code, true) {
        let (warning, subject) = (each.warning(code), each.parameter.escape_ascii().to_string());
        found.trace.push(TraceLine { location: warning.location.clone(), rule: &RULE, subject });
        found.warnings.push(warning);
    }
}

/// Warns of those that keep ISO C's meaning, in a file whose definitions show that it may be older.
pub fn warn_of_the_others(code: &Code, unit: &Unit, edits: &mut Edits) {
    if unit.definitions().any(|it| it.is_old_style() && !it.parameters.is_empty()) {
        let others = expanded_quotations(code, false);
        edits.warnings.extend(others.iter().map(|each| each.warning(code)));
    }
}

/// Turns `'c'` into `MARK('c', "\'" #c "\'")`.
pub fn mark(unexpanded: &Code, splices: &mut Splices) {
    let mut found = quotations(unexpanded);
    found.retain(|each| each.is_replaced);
    for in_one_literal in found.chunk_by(|one, next| one.literal.as_ptr() == next.literal.as_ptr())
    {
        let literal = in_one_literal[0].literal;
        let spell = |piece: Token| match in_one_literal.iter().any(|it| it.parameter == piece) {
            true => format!("#{}", piece.escape_ascii()),
            false => format!("\"{}\"", piece.escape_ascii()),
        };
        let strings = pieces(literal).map(spell).collect::<Vec<_>>().join(" ");
        let marked =
            [format!(" {MARK}(").as_bytes(), literal, format!(", {strings}) ").as_bytes()].concat();
        splices.replace(unexpanded.span(literal), marked);
    }
}

/// Replaces each mark by its literal. An argument that would break the literal leaves it as written.
pub fn assemble(code: &Code, splices: &mut Splices) {
    for at in code.mentions(MARK.as_bytes()) {
        let [mark, b"(", written @ [b'"' | b'\'', ..], b",", ref rest @ ..] = code.tokens[at..]
        else {
            continue;
        };
        let count = rest.iter().take_while(|token| token.starts_with(b"\"")).count();
        let (strings, [b")", ..]) = rest.split_at(count) else { continue };
        let literal: Vec<u8> = strings.iter().flat_map(|string| contents(string)).collect();
        let is_whole = lexer::tokens(&literal).count() == 1 && is_quoted(&&literal[..]);
        splices.replace(code.span(mark), if is_whole { &literal } else { written });
        let others = code.tokens[at + 1..].iter().take(["(", "written", ",", ")"].len() + count);
        others.for_each(|token| splices.replace(code.span(token), " "));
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
    use super::super::{OldMacros, find_macros};
    use crate::code::Code;
    use crate::translation::translate_example;

    fn mark_macros(text: &[u8]) -> Vec<u8> {
        OldMacros::default().mark(text)
    }

    #[test]
    fn the_argument_goes_through_as_a_string() {
        assert_eq!(
            mark_macros(b"#define C(c) ('c'&037)"),
            br##"#define C(c) ( pgrp_in_quotes('c', "\'" #c "\'") &037)"##
        );
        let settled =
            |text: &[u8]| OldMacros::default().settle(text).unwrap().trim_ascii_end().to_vec();
        assert_eq!(settled(br#"pgrp_in_quotes('c', "\'" "D" "\'")"#), b"'D'");
        assert_eq!(settled(br#"pgrp_in_quotes("s", "\"" "\"text\"" "\"")"#), b"\"s\"");
    }

    #[test]
    fn a_macro_that_uses_its_parameter_is_left_alone() {
        for text in [
            "#define F(c) (c == 'c')",
            "#define F(n) puts(\"\\n\")",
            "#define F(s) g(\"%s\")",
            "#define F(s) g(\"%-*s %3.*s\")",
            "#define F(a, b) #a \"b\"",
        ] {
            assert_eq!(mark_macros(text.as_bytes()), text.as_bytes());
        }
    }

    #[test]
    fn only_a_macro_that_is_expanded_gets_a_warning() {
        let code = Code::read(b"#define A(c) 'c'\n#define B(d) 'd'\nint x = 'd';", "t.c");
        let lines: Vec<usize> =
            find_macros(&code).warnings.iter().map(|it| it.location.line).collect();
        assert_eq!(lines, [2]);

        let count = |heading| {
            let text = format!("#define SHOW(x) g(\"x\", x)\n{heading} {{ g(\"x\", n); }}");
            translate_example(&text, "auto+old").edits.warnings.len()
        };
        assert_eq!(["f(n)", "int f(int n)"].map(count), [1, 0]);
    }
}
