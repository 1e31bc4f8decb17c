//! Tokens, with their brackets matched in one pass, so that every later question takes one step.

use super::lexer::{self, Token, is_directive};
use std::ops::Range;

const NONE: u32 = u32::MAX;

/// Where a token stands. Each field is the index of another token, or `NONE`.
#[derive(Clone, Copy)]
struct Position {
    /// The innermost bracket of any kind.
    bracket: u32,
    /// The innermost brace, other than that of `extern "C"`.
    brace: u32,
    /// The brace of the function's body.
    body: u32,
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
    line: usize,
    file: &'a [u8],
    is_system: bool,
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
        Position { bracket: NONE, brace: NONE, body: NONE, statement: 0, in_initializer: false };

    /// Each branch of an `#if` starts where the `#if` stood, so each may open the same block.
    pub fn read(text: &'a [u8]) -> Self {
        let mut code = Self::empty(text);
        let mut conditionals: Vec<(Position, bool)> = Vec::new();
        for token in lexer::tokens(text) {
            if !is_directive(token) {
                code.push(token);
                continue;
            }
            code.directives.push(token);
            let mut words = lexer::inside(token);
            match words.next().unwrap_or_default() {
                b"if" | b"ifdef" | b"ifndef" => {
                    conditionals.push((code.here, words.next() == Some(b"0")));
                }
                b"else" | b"elif" => {
                    if let Some((position, is_prose)) = conditionals.last_mut() {
                        *is_prose = false;
                        code.go_back(*position);
                    }
                }
                b"endif" => {
                    if let Some((position, true)) = conditionals.pop() {
                        code.go_back(position);
                    }
                }
                number @ [b'0'..=b'9', ..] => code.mark(token, number, words),
                _ => {}
            }
        }
        code
    }

    /// Some tokens of `text`, such as a macro's body, as if they were a function's.
    pub fn block(text: &'a [u8], tokens: impl Iterator<Item = Token<'a>>) -> Self {
        let mut code = Self::empty(text);
        [&b";"[..], b"{"].into_iter().chain(tokens).for_each(|token| code.push(token));
        code
    }

    fn empty(text: &'a [u8]) -> Self {
        let (tokens, directives, nodes, markers) = Default::default();
        Self { text, tokens, directives, nodes, markers, here: Self::TOP }
    }

    fn go_back(&mut self, position: Position) {
        self.here = Position { statement: self.tokens.len() as u32, ..position };
    }

    fn mark(&mut self, directive: Token, number: Token, mut rest: impl Iterator<Item = Token<'a>>) {
        let line = str::from_utf8(number).ok().and_then(|number| number.parse().ok());
        if let (Some(line), Some([b'"', file @ .., b'"'])) = (line, rest.next()) {
            let is_system = rest.any(|flag| flag == b"3");
            self.markers.push(Marker { offset: self.span(directive).end, line, file, is_system });
        }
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
            b'{' => {
                (self.here.bracket, self.here.brace) = (at as u32, at as u32);
                if position.body == NONE && lexer::among(") ; const", self.near(at, -1)) {
                    self.here.body = at as u32;
                }
            }
            b')' | b']' if in_parentheses => self.close(open, at),
            b'}' => self.close(index(position.brace), at),
            b',' if in_parentheses => open.into_iter().for_each(|it| self.nodes[it].commas += 1),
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
    pub fn count(&self, open: usize) -> usize {
        match &self.tokens[open + 1..self.partner(open)] {
            [] | [b"void"] => 0,
            _ => self.nodes[open].commas as usize + 1,
        }
    }

    /// The parenthesis or square bracket that holds `at` directly.
    pub fn parenthesis(&self, at: usize) -> Option<usize> {
        index(self.nodes[at].position.bracket).filter(|&open| self.tokens[open] != b"{")
    }

    /// `None` at file scope.
    pub fn brace(&self, at: usize) -> Option<usize> {
        index(self.nodes[at].position.brace)
    }

    /// The brace that opens the function that holds `at`.
    pub fn body(&self, at: usize) -> Option<usize> {
        index(self.nodes[at].position.body)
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
        let start =
            token.as_ptr().addr().saturating_sub(self.text.as_ptr().addr()).min(self.text.len());
        start..start + token.len()
    }

    fn marker(&self, at: usize) -> Option<&Marker<'a>> {
        let offset = self.span(self.tokens[at]).start;
        self.markers[..self.markers.partition_point(|marker| marker.offset <= offset)].last()
    }

    pub fn is_in_system_header(&self, at: usize) -> bool {
        self.marker(at).is_some_and(|marker| marker.is_system)
    }

    /// `file:line` in preprocessed text. `name` is the file if the text has no markers.
    pub fn place(&self, at: usize, name: &str) -> String {
        let (start, line, file) = match self.marker(at) {
            Some(it) => (it.offset + 1, it.line, String::from_utf8_lossy(it.file)),
            None => (0, 1, name.into()),
        };
        let passed = &self.text[start..self.span(self.tokens[at]).start];
        format!("{file}:{}", line + memchr::memchr_iter(b'\n', passed).count())
    }
}
