//! Splits C into just the tokens that show how a name is used.

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'a> {
    /// An identifier or a keyword.
    Word(&'a [u8]),
    /// One character of punctuation. `->` is read as `.`.
    Mark(u8),
    /// `::`
    Scope,
    Literal,
    /// A whole preprocessor line, without its `#`.
    Directive(&'a [u8]),
}

pub struct Lexer<'a> {
    rest: &'a [u8],
    at_line_start: bool,
}

pub fn tokens(text: &[u8]) -> Lexer<'_> {
    Lexer { rest: text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(text), at_line_start: true }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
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
    let mut lexer = Lexer { rest: &text[1..], at_line_start: false };
    while !matches!(lexer.rest, [] | [b'\n', ..]) {
        lexer.step();
    }
    text.len() - lexer.rest.len()
}

impl<'a> Lexer<'a> {
    /// Consumes a token, or else some white space or a comment.
    fn step(&mut self) -> Option<Token<'a>> {
        let text = self.rest;
        let (length, token) = match text {
            [] => return None,
            [b'\\', b'\n', ..] => (2, None),
            [b'\\', b'\r', b'\n', ..] => (3, None),
            [byte, ..] if byte.is_ascii_whitespace() => (1, None),
            [b'/', b'*', ..] => (through(text, 2, b"*/"), None),
            [b'/', b'/', ..] => (until(text, b'\n'), None),
            [b'#', ..] if self.at_line_start => {
                let length = directive_length(text);
                (length, Some(Token::Directive(&text[1..length])))
            }
            [b'R', b'"', rest @ ..] => {
                let tag = rest.split(|&byte| byte == b'(').next().unwrap_or_default();
                (through(text, 2, &[b")", tag, b"\""].concat()), Some(Token::Literal))
            }
            [quote @ (b'"' | b'\''), ..] => {
                let end = until(text, *quote);
                (end + usize::from(text.get(end) == Some(quote)), Some(Token::Literal))
            }
            [b'0'..=b'9', ..] => {
                let number = text.iter().take_while(|&&byte| is_word_byte(byte) || byte == b'\'');
                (number.count(), Some(Token::Literal))
            }
            [byte, ..] if is_word_byte(*byte) => {
                let length = text.iter().take_while(|&&byte| is_word_byte(byte)).count();
                (length, Some(Token::Word(&text[..length])))
            }
            [b'-', b'>', ..] => (2, Some(Token::Mark(b'.'))),
            [b':', b':', ..] => (2, Some(Token::Scope)),
            [byte, ..] => (1, Some(Token::Mark(*byte))),
        };
        self.at_line_start = text[0] == b'\n' || (self.at_line_start && token.is_none());
        self.rest = &text[length..];
        token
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
