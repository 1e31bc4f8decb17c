//! Preprocessed C as tokens. Their brackets are matched in one pass, so that every later question
//! takes one step.

use super::lexer::{self, Token, is_any, is_directive, is_word};
use std::collections::HashSet;
use std::ops::Range;

const NONE: u32 = u32::MAX;

/// Where a token stands. Each field is the index of another token, or `NONE`.
#[derive(Clone, Copy)]
struct Position {
    /// The innermost bracket of any kind.
    bracket: u32,
    /// The innermost brace, other than that of `extern "C"`.
    brace: u32,
    statement: u32,
    in_initializer: bool,
}

struct Node {
    position: Position,
    /// For a bracket, the one that matches it.
    partner: u32,
    commas: u32,
}

/// One of the preprocessor's line markers.
struct Marker<'a> {
    /// The offset of its line's end.
    offset: usize,
    /// The index of the token that follows it.
    first_token: usize,
    line: usize,
    file: &'a [u8],
    is_system: bool,
}

impl<'a> Marker<'a> {
    /// From `# 12 "file" FLAGS`, or `#line 12 "file"`.
    fn read(directive: Token<'a>, offset: usize, first_token: usize) -> Option<Self> {
        let mut words = lexer::inside(directive).skip_while(|word| *word == b"line");
        let line = str::from_utf8(words.next()?).ok()?.parse().ok()?;
        let file = words.next()?.strip_prefix(b"\"")?.strip_suffix(b"\"")?;
        Some(Self { offset, first_token, line, file, is_system: words.any(|flag| flag == b"3") })
    }
}

pub struct Code<'a> {
    pub text: &'a [u8],
    /// Without the directives.
    pub tokens: Vec<Token<'a>>,
    pub directives: Vec<Token<'a>>,
    nodes: Vec<Node>,
    markers: Vec<Marker<'a>>,
    here: Position,
}

fn index(value: u32) -> Option<usize> {
    (value != NONE).then_some(value as usize)
}

impl<'a> Code<'a> {
    const TOP: Position =
        Position { bracket: NONE, brace: NONE, statement: 0, in_initializer: false };

    pub fn read(text: &'a [u8]) -> Self {
        let (tokens, directives, nodes, markers) = Default::default();
        let mut code = Self { text, tokens, directives, nodes, markers, here: Self::TOP };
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
            code.push(token);
        }
        // GCC also flags the tokens that a system's macro puts in the program's own file.
        for marker in &mut code.markers {
            marker.is_system &= !own_files.contains(marker.file);
        }
        code
    }

    fn push(&mut self, token: Token<'a>) {
        let (at, position) = (self.tokens.len(), self.here);
        self.tokens.push(token);
        self.nodes.push(Node { position, partner: NONE, commas: 0 });
        let [mark] = *token else { return };
        let open = index(position.bracket);
        let in_parentheses = open.is_some_and(|open| self.tokens[open] != b"{");
        match mark {
            b'(' | b'[' => self.here.bracket = at as u32,
            b'{' if self.is_linkage(at) => {}
            b'{' => (self.here.bracket, self.here.brace) = (at as u32, at as u32),
            b')' | b']' if in_parentheses => self.close(open, at),
            b'}' => self.close(index(position.brace), at),
            b',' if in_parentheses => {
                open.into_iter().for_each(|list| self.nodes[list].commas += 1)
            }
            b'=' | b',' if !in_parentheses => self.here.in_initializer = mark == b'=',
            _ => {}
        }
        if matches!(mark, b'{' | b'}' | b';') {
            (self.here.statement, self.here.in_initializer) = (at as u32 + 1, false);
        }
    }

    fn is_linkage(&self, brace: usize) -> bool {
        self.near(brace, -2) == b"extern" && self.near(brace, -1).starts_with(b"\"")
    }

    fn close(&mut self, open: Option<usize>, at: usize) {
        let Some(open) = open else { return };
        self.here = self.nodes[open].position;
        self.nodes[at].partner = open as u32;
        if self.nodes[open].partner == NONE {
            self.nodes[open].partner = at as u32;
        }
    }

    /// The token at that distance from `at`, or a `;` beyond either end.
    pub fn near(&self, at: usize, distance: isize) -> Token<'a> {
        at.checked_add_signed(distance).and_then(|at| self.tokens.get(at)).unwrap_or(&&b";"[..])
    }

    /// The other bracket of a pair. One that is never closed runs to the end.
    pub fn partner(&self, at: usize) -> usize {
        self.nodes.get(at).and_then(|node| index(node.partner)).unwrap_or(self.tokens.len())
    }

    /// How many arguments or parameters are in the list that opens at `open`.
    pub fn argument_count(&self, open: usize) -> usize {
        match &self.tokens[open + 1..self.partner(open).max(open + 1)] {
            [] | [b"void"] => 0,
            _ => self.nodes[open].commas as usize + 1,
        }
    }

    /// The token after this one, or after the brackets that it opens.
    pub fn past(&self, at: usize) -> usize {
        let opens = is_any(self.near(at, 0), &["(", "[", "{"]);
        if opens { self.partner(at).max(at) + 1 } else { at + 1 }
    }

    /// Whether it follows `.` or `->`.
    pub fn is_member(&self, at: usize) -> bool {
        is_any(self.near(at, -1), &[".", "->"])
    }

    /// The comma or parenthesis that ends the argument which starts at `at`.
    pub fn end_of_argument(&self, mut at: usize) -> usize {
        while at < self.tokens.len() && !is_any(self.tokens[at], &[",", ")", ";"]) {
            at = self.past(at);
        }
        at
    }

    /// The start of the postfix expression that ends at `last`, such as `f(a)[1].b`, if it is short.
    pub fn start_of_operand(&self, last: usize) -> Option<usize> {
        const LONGEST: usize = 64;
        let mut at = last;
        while last - at < LONGEST {
            let is_bracket = is_any(self.tokens[at], &[")", "]"]);
            let start =
                if is_bracket { Some(self.partner(at)).filter(|&open| open < at)? } else { at };
            let previous = self.near(start, -1);
            let is_name = is_word(previous)
                && !is_any(previous, &["return", "sizeof", "else", "do", "case", "if", "while"]);
            at = match previous {
                b"." | b"->" if !is_bracket => start.checked_sub(2)?,
                b"]" if is_bracket => start - 1,
                b")" if self.tokens[start] == b"[" => start - 1,
                _ if is_bracket && is_name => start - 1,
                _ => return (last - start < LONGEST).then_some(start),
            };
        }
        None
    }

    /// The parenthesis or square bracket that holds `at` directly.
    pub fn parenthesis(&self, at: usize) -> Option<usize> {
        index(self.nodes[at].position.bracket).filter(|&open| self.tokens[open] != b"{")
    }

    /// `None` at file scope.
    pub fn brace(&self, at: usize) -> Option<usize> {
        index(self.nodes[at].position.brace)
    }

    pub fn statement(&self, at: usize) -> usize {
        self.nodes[at].position.statement as usize
    }

    /// The start of the statement that holds `at`, as far as a type's specifiers could reach.
    pub fn lead(&self, at: usize) -> &[Token<'a>] {
        let start = self.statement(at);
        &self.tokens[start..at.min(start + 16)]
    }

    pub fn in_initializer(&self, at: usize) -> bool {
        self.nodes[at].position.in_initializer
    }

    /// Where a token of the text lies in it.
    pub fn span(&self, token: Token) -> Range<usize> {
        let start = lexer::offset(self.text, token);
        start..start + token.len()
    }

    /// The tokens as one line.
    pub fn spelling(&self, range: Range<usize>) -> String {
        String::from_utf8_lossy(&self.tokens[range].join(&b' ')).into()
    }

    fn marker(&self, at: usize) -> Option<&Marker<'a>> {
        self.markers[..self.markers.partition_point(|marker| marker.first_token <= at)].last()
    }

    pub fn is_in_system_header(&self, at: usize) -> bool {
        self.marker(at).is_some_and(|marker| marker.is_system)
    }

    /// Empty if the text has no markers.
    pub fn file(&self, at: usize) -> &'a [u8] {
        self.marker(at).map_or(b"", |marker| marker.file)
    }

    /// The source, and the headers that are not the system's.
    pub fn own_files(&self) -> HashSet<&'a [u8]> {
        let system = self.markers.iter().filter(|marker| marker.is_system);
        let system: HashSet<&[u8]> = system.map(|marker| marker.file).collect();
        let all = self.markers.iter().map(|marker| marker.file);
        all.filter(|file| !system.contains(file) && !file.starts_with(b"<")).collect()
    }

    /// The directives that are not in a system header.
    pub fn own_directives(&self) -> impl Iterator<Item = Token<'a>> {
        self.directives.iter().copied().filter(|directive| {
            let start = self.span(directive).start;
            let before = self.markers.partition_point(|marker| marker.offset <= start);
            self.markers[..before].last().is_none_or(|marker| !marker.is_system)
        })
    }

    /// The indices of the tokens that are not in a system header.
    pub fn own_tokens(&self) -> impl Iterator<Item = usize> {
        (0..self.tokens.len()).filter(|&at| !self.is_in_system_header(at))
    }

    /// The indices of the tokens that are spelled so.
    pub fn mentions(&self, spelling: &[u8]) -> impl Iterator<Item = usize> + Clone {
        (0..self.tokens.len()).filter(move |&at| self.tokens[at] == spelling)
    }

    /// Those of them that are not in a system header.
    pub fn own_mentions(&self, spelling: &[u8]) -> impl Iterator<Item = usize> {
        self.mentions(spelling).filter(|&at| !self.is_in_system_header(at))
    }

    /// `file:line`. `name` is the file if the text has no markers.
    pub fn place(&self, at: usize, name: &str) -> String {
        let (start, line, file) = match self.marker(at) {
            Some(marker) => (marker.offset + 1, marker.line, String::from_utf8_lossy(marker.file)),
            None => (0, 1, name.into()),
        };
        let passed = &self.text[start..self.span(self.tokens[at]).start];
        format!("{file}:{}", line + memchr::memchr_iter(b'\n', passed).count())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_lists_own_commas_count() {
        let count = |text: &str| Code::read(text.as_bytes()).argument_count(1);
        assert_eq!(
            ["f()", "f(void)", "f(g(a, b))", "f(a, b[1, 2])", "f(a,"].map(count),
            [0, 0, 1, 2, 2]
        );
    }

    #[test]
    fn a_systems_macro_does_not_make_a_system_header() {
        let code = Code::read(b"# 1 \"s.h\" 1 3\na\n# 7 \"t.c\" 2\nb\n# 7 \"t.c\" 3\n\nc\n");
        assert_eq!(code.own_tokens().collect::<Vec<_>>(), [1, 2]);
        assert_eq!(code.place(2, ""), "t.c:8");
        assert_eq!(code.own_files(), HashSet::from([&b"t.c"[..]]));
    }
}
