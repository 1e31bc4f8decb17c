//! Statements. They are followed for their scopes and their expressions, and are not kept.

use super::Parser;
use super::keywords::Keyword;
use crate::syntax::expression::Parent;
use crate::syntax::{LoopWithDeclaration, Scope};

impl Parser<'_> {
    /// Reads items up to and including a `}`.
    pub(super) fn until_closing_brace(&mut self, mut item: impl FnMut(&mut Self)) {
        while !self.eat("}") && !self.is_at_end() {
            let start = self.at;
            item(self);
            if self.at == start {
                self.skip_unknown();
            }
        }
    }

    /// Reads a compound statement, from its `{`.
    pub(super) fn block(&mut self) {
        self.advance();
        self.descend(|parser| {
            parser.in_scope(Scope::Block, |parser| parser.until_closing_brace(Self::block_item));
        });
    }

    fn block_item(&mut self) {
        self.labels();
        let is_return = self.peek() == b"return";
        if self.starts_declaration() {
            self.declaration(Scope::Block);
        } else {
            self.statement();
        }
        if is_return && self.peek() == b"}" {
            self.unit.braces_after_return.push(self.at);
        }
    }

    fn labels(&mut self) {
        loop {
            self.attributes();
            if self.eat("case") {
                self.expression_of(Parent::CaseLabel);
                if self.eat("...") {
                    self.expression_of(Parent::CaseLabel);
                }
                self.eat(":");
            } else if self.peek_second() == b":"
                && (self.peek() == b"default" || self.is_identifier_at(self.at))
            {
                self.at += 2;
            } else {
                return;
            }
        }
    }

    fn statement(&mut self) {
        self.descend(|parser| {
            parser.labels();
            match parser.peek() {
                b"{" => parser.block(),
                b"if" | b"while" | b"switch" | b"do" | b"for" => {
                    parser.in_scope(Scope::Block, Self::compound_control);
                }
                _ => parser.simple_statement(),
            }
        });
    }

    /// Reads a statement that holds another.
    fn compound_control(&mut self) {
        let keyword = self.advance();
        match self.token(keyword) {
            b"if" => self.branches(),
            b"for" => self.for_loop(keyword),
            b"do" => {
                self.statement();
                self.eat("while");
                self.arguments();
                self.eat(";");
            }
            _ => {
                self.arguments();
                self.statement();
            }
        }
    }

    /// Reads what follows `if`. A chain of `else if` is a loop, because it may be very long.
    fn branches(&mut self) {
        loop {
            self.arguments();
            self.statement();
            if !self.eat("else") {
                return;
            }
            if !self.eat("if") {
                return self.statement();
            }
        }
    }

    /// Reads what follows `for`.
    fn for_loop(&mut self, keyword: usize) {
        self.eat("(");
        let start = self.at;
        let has_declaration =
            self.starts_declaration() || self.keyword() == Some(Keyword::Attribute);
        match has_declaration {
            true => self.declaration(Scope::Block),
            false => self.simple_statement(),
        }
        let declaration = start..self.at;
        self.expression_of(Parent::Other);
        self.eat(";");
        self.expression_of(Parent::Statement);
        self.close(")");
        self.statement();
        if has_declaration && !declaration.is_empty() {
            let (opening, tokens) = (keyword..start, keyword..self.at);
            self.unit.loops_with_declarations.push(LoopWithDeclaration {
                opening,
                declaration,
                tokens,
            });
        }
    }

    /// Reads a statement that ends with `;`.
    fn simple_statement(&mut self) {
        if self.eat("goto") || self.eat("__label__") {
            // The names of labels refer to no declaration.
            while self.is_identifier_at(self.at) || self.peek() == b"," {
                self.advance();
            }
            self.expression_of(Parent::Other);
        } else if self.eat("return") || self.eat("break") || self.eat("continue") {
            self.expression_of(Parent::Other);
        } else if self.keyword() == Some(Keyword::Asm) {
            while self.keyword().is_some() || self.peek() == b"inline" {
                self.unit.keywords_of_c99.extend((self.peek() == b"inline").then_some(self.at));
                self.advance();
            }
            self.arguments();
        } else {
            self.expression_of(Parent::Statement);
        }
        self.eat(";");
    }

    /// Reads an expression, if there is one.
    fn expression_of(&mut self, parent: Parent) {
        if self.starts_expression() {
            let id = self.expression();
            self.unit.nodes[id].parent = parent;
        }
    }
}
