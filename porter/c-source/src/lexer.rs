//! Splits C into tokens, each a slice of the text.

/// A word, a literal, a whole operator such as `++` or `<<=`, or a whole directive with its `#`.
pub type Token<'a> = &'a [u8];

#[derive(Clone)]
pub struct Lexer<'a> {
    rest: &'a [u8],
    at_line_start: bool,
}

pub fn tokens(text: &[u8]) -> Lexer<'_> {
    Lexer { rest: text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(text), at_line_start: true }
}

/// The tokens of a directive, after its `#`.
pub fn inside(directive: Token) -> Lexer {
    Lexer { rest: &directive[1..], at_line_start: false }
}

/// A `#define`.
pub struct Macro<'a> {
    pub name: Token<'a>,
    /// Empty unless it is like a function.
    pub parameters: Vec<Token<'a>>,
    pub body: Lexer<'a>,
}

impl<'a> Macro<'a> {
    pub fn defined_by(directive: Token<'a>) -> Option<Self> {
        let mut body = inside(directive);
        let name = body.next().filter(|word| *word == b"define").and_then(|_| body.next())?;
        let mut parameters = Vec::new();
        if body.rest.starts_with(b"(") {
            let list = body.by_ref().take_while(|token| *token != b")");
            parameters.extend(list.filter(|token| is_word(token)).take(MOST_PARAMETERS));
        }
        Some(Self { name, parameters, body })
    }
}

/// Twice what standard C promises.
const MOST_PARAMETERS: usize = 256;

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

/// An identifier or a keyword.
pub fn is_word(token: Token) -> bool {
    match token {
        [] | [b'0'..=b'9', ..] | [.., b'"' | b'\''] => false,
        [b'\\', b'u' | b'U', ..] => true,
        [first, ..] => is_word_byte(*first),
    }
}

/// A string literal, with any prefix.
pub fn is_string(token: Token) -> bool {
    matches!(token, [_, .., b'"'])
}

/// A number, a character constant or a string literal.
pub fn is_literal(token: Token) -> bool {
    matches!(token, [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] | [_, .., b'"' | b'\''])
}

/// The value of an integer constant in any of C90's bases.
pub fn integer(token: Token) -> Option<u64> {
    let digits = str::from_utf8(token).ok()?.trim_end_matches(['u', 'U', 'l', 'L']);
    match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => u64::from_str_radix(&digits[2..], 16).ok(),
        [b'0', ..] => u64::from_str_radix(digits, 8).ok(),
        _ => digits.parse().ok(),
    }
}

pub fn is_directive(token: Token) -> bool {
    matches!(token, [b'#', _, ..])
}

pub fn is_any(token: Token, words: &[&str]) -> bool {
    words.iter().any(|word| word.as_bytes() == token)
}

/// Whether a directive's first tokens are `words`.
pub fn starts_with(directive: Token, words: &[&str]) -> bool {
    inside(directive).take(words.len()).eq(words.iter().map(|word| word.as_bytes()))
}

/// Where a token of `text` starts in it.
pub fn offset(text: &[u8], token: Token) -> usize {
    token.as_ptr().addr() - text.as_ptr().addr()
}

/// The offset of the first unescaped `end` or newline after the first byte.
fn until(text: &[u8], end: u8) -> usize {
    let mut index = 1;
    while let Some(&byte) = text.get(index).filter(|&&byte| byte != end && byte != b'\n') {
        index += match byte {
            b'\\' if text[index..].starts_with(b"\\\r\n") => 3,
            b'\\' => 2,
            _ => 1,
        };
    }
    index.min(text.len())
}

/// The length of the text up to and including `end`.
fn through(text: &[u8], start: usize, end: &[u8]) -> usize {
    memchr::memmem::find(&text[start..], end).map_or(text.len(), |at| start + at + end.len())
}

/// The length of the directive that starts `text`. A comment may carry it over a line's end.
fn directive_length(text: &[u8]) -> usize {
    let line = &text[..memchr::memchr(b'\n', text).unwrap_or(text.len())];
    // Most of a preprocessed text is `#define` lines, which hold nothing that could carry them on.
    if memchr::memchr3(b'/', b'\\', b'"', line).is_none() {
        return line.len();
    }
    let mut lexer = inside(text);
    while !matches!(lexer.rest, [] | [b'\n', ..]) {
        lexer.step();
    }
    text.len() - lexer.rest.len()
}

/// The length of the C++ raw string that starts `text` with its quote, if one does.
fn raw_string_length(text: &[u8]) -> Option<usize> {
    let body = text.strip_prefix(b"\"")?;
    let tag = &body[..body.iter().take(17).position(|&byte| !is_word_byte(byte))?];
    (body[tag.len()] == b'(').then(|| through(text, 1, &[b")", tag, b"\""].concat()))
}

/// The length of the literal that starts `text` with its quote.
fn quoted_length(text: &[u8]) -> usize {
    let end = until(text, text[0]);
    end + usize::from(text.get(end) == text.first())
}

/// The length of the number that starts `text`, with its point and the sign of its exponent.
fn number_length(text: &[u8]) -> usize {
    let continues = |pair: &&[u8]| match **pair {
        [b'e' | b'E' | b'p' | b'P', b'+' | b'-'] | [_, b'.' | b'\''] => true,
        _ => is_word_byte(pair[1]),
    };
    1 + text.windows(2).take_while(continues).count()
}

/// The length of the word that starts `text`, or of the literal that it is the prefix of.
fn word_length(text: &[u8]) -> usize {
    let mut length = 0;
    loop {
        match text[length..] {
            [byte, ..] if is_word_byte(byte) => length += 1,
            [b'\\', b'u' | b'U', ..] => length += 2,
            _ => break,
        }
    }
    let (word, rest) = text.split_at(length);
    let literal = match (word, rest) {
        (b"R" | b"LR" | b"uR" | b"UR" | b"u8R", _) => raw_string_length(rest),
        (b"L" | b"u" | b"U" | b"u8", [b'"' | b'\'', ..]) => Some(quoted_length(rest)),
        _ => None,
    };
    length + literal.unwrap_or(0)
}

/// The length of the operator or punctuator that starts `text`.
fn operator_length(text: &[u8]) -> usize {
    match text {
        [b'.', b'.', b'.', ..] | [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => 3,
        // In C++ this opens a template's arguments, and is no digraph.
        [b'<', b':', b':', next, ..] if *next != b'>' => 1,
        [b'-' | b'%' | b':', b'>', ..] | [b'<', b'%' | b':', ..] => 2,
        [first, b'=', ..] if b"=!<>+-*/%&|^".contains(first) => 2,
        [first, second, ..] if first == second && b"+-<>&|:".contains(first) => 2,
        _ => 1,
    }
}

impl<'a> Lexer<'a> {
    /// Consumes a token, or else some white space or a comment.
    fn step(&mut self) -> Option<Token<'a>> {
        let text = self.rest;
        let run = |test: fn(u8) -> bool| text.iter().take_while(|&&byte| test(byte)).count();
        let (length, is_token) = match text {
            [] => return None,
            [b'\n', ..] => (1, false),
            [..=b' ', ..] => (run(|byte| byte <= b' ' && byte != b'\n'), false),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (number_length(text), true),
            [byte, ..] if is_word_byte(*byte) => (word_length(text), true),
            [b'\\', b'u' | b'U', ..] => (word_length(text), true),
            [b'\\', b'\n', ..] => (2, false),
            [b'\\', b'\r', b'\n', ..] => (3, false),
            [b'/', b'*', ..] => (through(text, 2, b"*/"), false),
            [b'/', b'/', ..] => (until(text, b'\n'), false),
            [b'#', ..] if self.at_line_start => (directive_length(text), true),
            [b'"' | b'\'', ..] => (quoted_length(text), true),
            _ => (operator_length(text), true),
        };
        self.at_line_start = text[0] == b'\n' || (self.at_line_start && !is_token);
        self.rest = &text[length..];
        is_token.then(|| &text[..length])
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        while !self.rest.is_empty() {
            if let Some(token) = self.step() {
                return Some(token);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str) -> Vec<&str> {
        tokens(text.as_bytes()).map(|token| str::from_utf8(token).unwrap()).collect()
    }

    #[test]
    fn comments_vanish_and_literals_stay_whole() {
        assert_eq!(
            split(r#"a/* b */->c('"', "d\"e") // f"#),
            ["a", "->", "c", "(", "'\"'", ",", r#""d\"e""#, ")"]
        );
        assert_eq!(split("R\"x(a\"\n)x\" b"), ["R\"x(a\"\n)x\"", "b"]);
    }

    #[test]
    fn operators_and_numbers_are_whole() {
        assert_eq!(
            split("a+++b<<=c...1.5e+3-.5 L'x'<:"),
            ["a", "++", "+", "b", "<<=", "c", "...", "1.5e+3", "-", ".5", "L'x'", "<:"]
        );
    }

    #[test]
    fn a_directive_is_one_token_however_its_line_goes_on() {
        assert_eq!(split(" #if a /*\n*/ \\\n b\nc # d"), ["#if a /*\n*/ \\\n b", "c", "#", "d"]);
    }

    #[test]
    fn a_space_before_the_parenthesis_starts_a_macros_body() {
        let count = |text: &str| Macro::defined_by(text.as_bytes()).unwrap().parameters.len();
        assert_eq!([count("#define f(a, b) a"), count("#define f (a, b)")], [2, 0]);
    }
}
