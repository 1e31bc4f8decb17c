//! Splits C into tokens, each a slice of the text.

/// A word, a literal, an operator, or a whole directive with its `#`.
pub type Token<'a> = &'a [u8];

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

/// The name and the body of a `#define`.
pub fn definition(directive: Token) -> Option<(Token, impl Iterator<Item = Token>)> {
    let mut tokens = inside(directive).peekable();
    let name = tokens.next().filter(|it| *it == b"define").and_then(|_| tokens.next())?;
    if tokens.peek().is_some_and(|it| *it == b"(" && it.as_ptr() == name.as_ptr_range().end) {
        tokens.find(|it| *it == b")");
    }
    Some((name, tokens))
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

/// An identifier or a keyword.
pub fn is_word(token: Token) -> bool {
    token.first().is_some_and(|&byte| is_word_byte(byte) && !byte.is_ascii_digit())
}

pub fn is_directive(token: Token) -> bool {
    matches!(token, [b'#', _, ..])
}

/// Whether `token` is one of the words of `list`.
pub fn among(list: &str, token: impl AsRef<[u8]>) -> bool {
    list.as_bytes().split(|&byte| byte == b' ').any(|each| each == token.as_ref())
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
