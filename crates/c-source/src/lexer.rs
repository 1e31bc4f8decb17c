//! Splits C into tokens, each a slice of the text.

/// A word, a literal, an operator, or a whole directive with its `#`.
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
    token.first().is_some_and(|&byte| is_word_byte(byte) && !byte.is_ascii_digit())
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

impl<'a> Lexer<'a> {
    /// Consumes a token, or else some white space or a comment.
    fn step(&mut self) -> Option<Token<'a>> {
        let text = self.rest;
        let run = |test: fn(u8) -> bool| text.iter().take_while(|&&byte| test(byte)).count();
        let (length, is_token) = match text {
            [] => return None,
            [b'\n', ..] => (1, false),
            [..=b' ', ..] => (run(|byte| byte <= b' ' && byte != b'\n'), false),
            [b'0'..=b'9', ..] => (run(|byte| is_word_byte(byte) || byte == b'\''), true),
            [byte, ..] if is_word_byte(*byte) => {
                let (word, rest) = text.split_at(run(is_word_byte));
                let is_prefix = matches!(word, b"R" | b"LR" | b"uR" | b"UR" | b"u8R");
                let raw = is_prefix.then(|| raw_string_length(rest)).flatten();
                (word.len() + raw.unwrap_or(0), true)
            }
            [b'\\', b'\n', ..] => (2, false),
            [b'\\', b'\r', b'\n', ..] => (3, false),
            [b'/', b'*', ..] => (through(text, 2, b"*/"), false),
            [b'/', b'/', ..] => (until(text, b'\n'), false),
            [b'#', ..] if self.at_line_start => (directive_length(text), true),
            [quote @ (b'"' | b'\''), ..] => {
                let end = until(text, *quote);
                (end + usize::from(text.get(end) == Some(quote)), true)
            }
            [b'=' | b'!' | b'<' | b'>', b'=', ..] | [b'-', b'>', ..] => (2, true),
            [first @ (b':' | b'&' | b'|'), second, ..] if first == second => (2, true),
            _ => (1, true),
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
    fn a_directive_is_one_token_however_its_line_goes_on() {
        assert_eq!(split(" #if a /*\n*/ \\\n b\nc # d"), ["#if a /*\n*/ \\\n b", "c", "#", "d"]);
    }

    #[test]
    fn a_space_before_the_parenthesis_starts_a_macros_body() {
        let count = |text: &str| Macro::defined_by(text.as_bytes()).unwrap().parameters.len();
        assert_eq!([count("#define f(a, b) a"), count("#define f (a, b)")], [2, 0]);
    }
}
