//! Recursive descent over C's grammar. It never goes back, so its time is in proportion to the text.

mod declarations;
mod declarators;
mod expressions;
mod keywords;
mod specifiers;
mod statements;
mod typeof_as_a_name;

use super::Unit;
use super::declaration::{Declaration, DeclarationId, Scope};
use crate::lexer::{Token, is_word};
use keywords::Keyword;

pub use declarators::MOST_DERIVATIONS;

/// How deep the descent may go. ISO C promises 63 levels of parentheses and 127 of blocks.
pub const DEEPEST: usize = 512;

struct Parser<'a> {
    unit: Unit<'a>,
    /// The index of the next token.
    at: usize,
    /// The names that are in scope, in the order of their declarations.
    visible: Vec<Token<'a>>,
    /// The scope that a new enumerator joins.
    scope: Scope,
    depth: usize,
}

pub fn parse(mut unit: Unit) -> Unit {
    unit.has_typeof_as_a_name = typeof_as_a_name::is_in(unit.code);
    let mut parser = Parser { unit, at: 0, visible: Vec::new(), scope: Scope::File, depth: 0 };
    while !parser.is_at_end() {
        let start = parser.at;
        parser.unit.outermost.push(start);
        parser.declaration(Scope::File);
        if parser.at == start {
            parser.skip_unknown();
        }
    }
    parser.unit
}

impl<'a> Parser<'a> {
    fn is_at_end(&self) -> bool {
        self.at >= self.unit.code.tokens.len()
    }

    /// The token with this index, with a digraph as the bracket that it stands for.
    fn token(&self, at: usize) -> Token<'a> {
        match self.unit.code.token(at) {
            b"<%" => b"{",
            b"%>" => b"}",
            b"<:" => b"[",
            b":>" => b"]",
            token => token,
        }
    }

    fn peek(&self) -> Token<'a> {
        self.token(self.at)
    }

    fn peek_second(&self) -> Token<'a> {
        self.token(self.at + 1)
    }

    /// Consumes a token, and returns its index.
    fn advance(&mut self) -> usize {
        let at = self.at;
        self.at += usize::from(!self.is_at_end());
        at
    }

    /// Consumes the next token if it is this one.
    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token.as_bytes();
        self.at += usize::from(is_next);
        is_next
    }

    /// Consumes all up to and including a `)` or `]`. It gives up at the end of a statement.
    fn close(&mut self, bracket: &str) {
        while !self.eat(bracket) && !matches!(self.peek(), b";" | b"}" | b")" | b"") {
            self.skip_unknown();
        }
    }

    /// Consumes at least one token that the grammar has no place for, and resolves any names.
    fn skip_unknown(&mut self) {
        let start = self.at;
        if self.peek() == b"{" {
            self.block();
        } else if self.starts_expression() {
            self.assignment();
        }
        if self.at == start {
            self.advance();
        }
    }

    /// Runs one level of the descent, unless that would be too deep.
    fn descend<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth == DEEPEST {
            self.give_up();
        }
        (self.depth < DEEPEST).then(|| {
            self.depth += 1;
            let result = read(self);
            self.depth -= 1;
            result
        })
    }

    /// Notes that from here on the reading is a guess.
    fn give_up(&mut self) {
        self.unit.too_deep.get_or_insert(self.at);
    }

    /// Reads something whose declarations go out of scope at its end.
    fn in_scope<T>(&mut self, scope: Scope, read: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, outer_count) = (std::mem::replace(&mut self.scope, scope), self.visible.len());
        let result = read(self);
        for name in self.visible.drain(outer_count..) {
            self.unit.spellings.entry(name).or_default().in_scope.pop();
        }
        self.scope = outer;
        result
    }

    /// Records a declaration, and brings it into scope unless it is a member.
    fn declare(&mut self, declaration: Declaration<'a>) -> DeclarationId {
        let id = self.unit.declarations.len();
        let spelling = self.unit.spellings.entry(declaration.name).or_default();
        if declaration.scope == Scope::Member {
            spelling.members.push(id);
        } else {
            spelling.has_prototype |= declaration.is_function() && declaration.has_prototype();
            spelling.declarations.push(id);
            spelling
                .hosts
                .extend((declaration.is_hosts && declaration.scope == Scope::File).then_some(id));
            spelling.in_scope.push(id);
            self.visible.push(declaration.name);
        }
        self.unit.declarations.push(declaration);
        id
    }

    /// Brings a parameter back into scope, for its function's body.
    fn make_visible(&mut self, id: DeclarationId) {
        let name = self.unit.declarations[id].name;
        self.unit.spellings.entry(name).or_default().in_scope.push(id);
        self.visible.push(name);
    }

    /// What a name refers to here.
    fn resolve(&self, name: Token) -> Option<DeclarationId> {
        self.unit.spellings.get(name)?.in_scope.last().copied()
    }

    /// The keyword that a token is. Some words are keywords only in some versions of C, and those
    /// are judged by what follows them, unless the program has declared them.
    fn keyword_at(&self, at: usize) -> Option<Keyword> {
        let (token, next) = (self.token(at), self.token(at + 1));
        let could_be_keyword = match token {
            b"inline" => {
                let is_before_declarator = self.token(at + 2) == b"*"
                    || (self.token(at + 3) == b")" && self.token(at + 4) == b"(");
                is_word(next) || next == b"*" || (next == b"(" && is_before_declarator)
            }
            b"restrict" | b"constexpr" | b"thread_local" => {
                is_word(next) || matches!(next, b"*" | b"]")
            }
            b"bool" => is_word(next) || matches!(next, b"*" | b")" | b","),
            b"asm" => is_word(next) || next == b"(",
            b"typeof" => next == b"(" && !self.unit.has_typeof_as_a_name,
            b"typeof_unqual" | b"alignas" | b"alignof" | b"static_assert" => next == b"(",
            _ => return Keyword::spelled(token),
        };
        Keyword::spelled(token).filter(|_| could_be_keyword && self.resolve(token).is_none())
    }

    fn keyword(&self) -> Option<Keyword> {
        self.keyword_at(self.at)
    }

    fn is_identifier_at(&self, at: usize) -> bool {
        is_word(self.token(at)) && self.keyword_at(at).is_none()
    }
}
