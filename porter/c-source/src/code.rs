//! Preprocessed text as tokens and directives, and the file and line that each came from.

use crate::lexer::{self, Macro, Token, is_directive};
use std::collections::HashSet;
use std::fmt;
use std::ops::Range;

/// One of the preprocessor's line markers.
struct Marker<'a> {
    /// The offset of its line's end.
    offset: usize,
    /// The index of the token that follows it.
    first_token: usize,
    line: usize,
    file: &'a [u8],
    is_system: bool,
    /// Whether it starts a header that was not found among the system's.
    enters_own_header: bool,
}

impl<'a> Marker<'a> {
    /// Reads `# 12 "file" FLAGS`, or `#line 12 "file"`.
    fn read(directive: Token<'a>, offset: usize, first_token: usize) -> Option<Self> {
        if directive.starts_with(b"#define") {
            return None;
        }
        let mut words = lexer::inside(directive).skip_while(|word| *word == b"line");
        let line = str::from_utf8(words.next()?).ok()?.parse().ok()?;
        let file = words.next()?.strip_prefix(b"\"")?.strip_suffix(b"\"")?;
        let has_flag = |flag: Token| words.clone().any(|word| word == flag);
        let (is_system, enters_own_header) = (has_flag(b"3"), has_flag(b"1") && !has_flag(b"3"));
        Some(Self { offset, first_token, line, file, is_system, enters_own_header })
    }
}

/// A line of a source or of a header.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub file: String,
    pub line: usize,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

pub struct Code<'a> {
    pub text: &'a [u8],
    /// The source's name, for a text that has no line markers.
    pub name: &'a str,
    /// Without the directives.
    pub tokens: Vec<Token<'a>>,
    pub directives: Vec<Token<'a>>,
    markers: Vec<Marker<'a>>,
}

impl<'a> Code<'a> {
    pub fn read(text: &'a [u8], name: &'a str) -> Self {
        let (tokens, directives, markers) = Default::default();
        let mut code = Self { text, name, tokens, directives, markers };
        let mut own_files = HashSet::new();
        for token in lexer::tokens(text) {
            if is_directive(token) {
                code.directives.push(token);
                code.markers.extend(Marker::read(token, code.span(token).end, code.tokens.len()));
                continue;
            }
            if let Some(marker) = code.markers.last()
                && marker.first_token == code.tokens.len()
                && !marker.is_system
            {
                own_files.insert(marker.file);
            }
            code.tokens.push(token);
        }
        // GCC also flags the tokens that a system's macro puts in the program's own file.
        for marker in &mut code.markers {
            marker.is_system &= !own_files.contains(marker.file);
        }
        code
    }

    /// The token with this index, or an empty one beyond the end.
    pub fn token(&self, at: usize) -> Token<'a> {
        self.tokens.get(at).copied().unwrap_or_default()
    }

    /// Where a token or a directive lies in the text.
    pub fn span(&self, token: Token) -> Range<usize> {
        let start = lexer::offset(self.text, token);
        start..start + token.len()
    }

    /// Spells the tokens with these indices as one line.
    pub fn spelling(&self, tokens: impl IntoIterator<Item = usize>) -> String {
        let tokens: Vec<Token> = tokens.into_iter().map(|at| self.token(at)).collect();
        String::from_utf8_lossy(&tokens.join(&b' ')).into()
    }

    fn marker_of_token(&self, at: usize) -> Option<&Marker<'a>> {
        self.markers[..self.markers.partition_point(|marker| marker.first_token <= at)].last()
    }

    fn marker_of_offset(&self, offset: usize) -> Option<&Marker<'a>> {
        self.markers[..self.markers.partition_point(|marker| marker.offset < offset)].last()
    }

    pub fn is_in_system_header(&self, at: usize) -> bool {
        self.marker_of_token(at).is_some_and(|marker| marker.is_system)
    }

    /// The file that a token is in. Empty if the text has no markers.
    pub fn file(&self, at: usize) -> &'a [u8] {
        self.marker_of_token(at).map_or(b"", |marker| marker.file)
    }

    /// The source, and the headers that are not the system's.
    pub fn own_files(&self) -> HashSet<&'a [u8]> {
        let system = self.markers.iter().filter(|marker| marker.is_system);
        let system: HashSet<&[u8]> = system.map(|marker| marker.file).collect();
        let all = self.markers.iter().map(|marker| marker.file);
        all.filter(|file| !system.contains(file) && !file.starts_with(b"<")).collect()
    }

    /// The headers that were not found among the system's, even if they then say that they are.
    pub fn own_headers(&self) -> HashSet<&'a [u8]> {
        self.markers.iter().filter(|it| it.enters_own_header).map(|it| it.file).collect()
    }

    /// The directives that are neither in a system header nor the compiler's own.
    pub fn own_directives(&self) -> impl Iterator<Item = Token<'a>> {
        let (mut later, mut marker) = (self.markers.iter().peekable(), None);
        self.directives.iter().copied().filter(move |directive| {
            marker = later.next_if(|next| next.offset < self.span(directive).start).or(marker);
            marker.is_none_or(|marker| !marker.is_system && marker.file != b"<built-in>")
        })
    }

    /// The indices of the tokens that are spelled so.
    pub fn mentions(&self, spelling: &[u8]) -> impl Iterator<Item = usize> {
        (0..self.tokens.len()).filter(move |&at| self.tokens[at] == spelling)
    }

    /// The first definition of a macro, in a text that `-dD` printed.
    pub fn macro_named(&self, name: &str) -> Option<Macro<'a>> {
        let start = format!("#define {name}");
        let candidates = self.directives.iter().filter(|line| line.starts_with(start.as_bytes()));
        candidates.filter_map(|line| Macro::defined_by(line)).find(|it| it.name == name.as_bytes())
    }

    /// The number that a macro stands for, directly or through one other macro.
    pub fn value_of_macro(&self, name: &str) -> Option<u64> {
        let body = |name: &str| self.macro_named(name)?.body.next();
        let first = body(name)?;
        lexer::integer(first).or_else(|| lexer::integer(body(str::from_utf8(first).ok()?)?))
    }

    /// Each name that `#pragma redefine_extname` gives another symbol, with that symbol.
    pub fn renamings(&self) -> impl Iterator<Item = (Token<'a>, Token<'a>)> {
        let pragmas = self.directives.iter().filter(|line| !line.starts_with(b"#define"));
        pragmas.filter(|line| lexer::starts_with(line, &["pragma", "redefine_extname"])).filter_map(
            |line| {
                let mut operands = lexer::inside(line).skip(2);
                operands.next().zip(operands.next())
            },
        )
    }

    /// Where the token with this index came from.
    pub fn location(&self, at: usize) -> Location {
        self.location_of_offset(self.tokens.get(at).map_or(0, |token| self.span(token).start))
    }

    /// Where a byte of the text came from.
    pub fn location_of_offset(&self, offset: usize) -> Location {
        let (start, line, file) = match self.marker_of_offset(offset) {
            Some(marker) => (marker.offset + 1, marker.line, String::from_utf8_lossy(marker.file)),
            None => (0, 1, self.name.into()),
        };
        let lines_passed = memchr::memchr_iter(b'\n', &self.text[start..offset]).count();
        Location { file: file.into(), line: line + lines_passed }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_systems_macro_does_not_make_a_system_header() {
        let code = Code::read(b"# 1 \"s.h\" 1 3\na\n# 7 \"t.c\" 2\nb\n# 7 \"t.c\" 3\n\nc\n", "");
        assert_eq!([0, 1, 2].map(|at| code.is_in_system_header(at)), [true, false, false]);
        assert_eq!(code.location(2).to_string(), "t.c:8");
        assert_eq!(code.own_files(), HashSet::from([&b"t.c"[..]]));
    }

    #[test]
    fn a_macro_may_have_its_value_from_another() {
        let code = Code::read(b"#define POLL 29\n#define IO POLL\n#define IOT 6\n", "");
        assert_eq!(["IO", "I"].map(|name| code.value_of_macro(name)), [Some(29), None]);
    }
}
