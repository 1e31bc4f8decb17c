//! Expressions and initialisers.

use super::Parser;
use super::keywords::Keyword;
use crate::lexer::{Token, is_literal, is_string, is_word};
use crate::syntax::expression::{Form, Node, NodeId, Parent};

/// include/pgrp/old/sys/ioctl.h spells the mask of `CTRL` in this way, so that it can be found.
const CONTROL_MASK: Token = b"000037";

/// How tightly a binary operator binds.
fn precedence(operator: Token) -> Option<u8> {
    Some(match operator {
        b"||" => 1,
        b"&&" => 2,
        b"|" => 3,
        b"^" => 4,
        b"&" => 5,
        b"==" | b"!=" => 6,
        b"<" | b">" | b"<=" | b">=" => 7,
        b"<<" | b">>" => 8,
        b"+" | b"-" => 9,
        b"*" | b"/" | b"%" => 10,
        _ => return None,
    })
}

fn is_assignment_operator(token: Token) -> bool {
    token.ends_with(b"=") && precedence(token).is_none()
}

fn is_prefix_operator(token: Token) -> bool {
    matches!(token, b"++" | b"--" | b"&" | b"*" | b"+" | b"-" | b"~" | b"!")
}

impl<'a> Parser<'a> {
    /// Records an expression that runs from `start` to here.
    fn node(&mut self, form: Form<'a>, start: usize, key: usize, operands: Vec<NodeId>) -> NodeId {
        let id = self.unit.nodes.len();
        for &operand in &operands {
            self.unit.nodes[operand].parent = Parent::Expression(id);
        }
        let tokens = start..self.at;
        self.unit.nodes.push(Node { form, tokens, key, operands, parent: Parent::Other });
        id
    }

    /// Stands for an operand that is not there, or is nested too deeply.
    fn missing(&mut self) -> NodeId {
        self.node(Form::Other, self.at, self.at, Vec::new())
    }

    fn operand(&mut self, read: impl FnOnce(&mut Self) -> NodeId) -> NodeId {
        self.descend(read).unwrap_or_else(|| self.missing())
    }

    pub(super) fn starts_expression(&self) -> bool {
        let token = self.peek();
        match self.keyword() {
            Some(keyword) => matches!(keyword, Keyword::Sizeof | Keyword::Extension),
            None => {
                is_word(token) || is_literal(token) || is_prefix_operator(token) || token == b"("
            }
        }
    }

    pub(super) fn expression(&mut self) -> NodeId {
        let (start, mut left) = (self.at, self.assignment());
        while self.peek() == b"," {
            let (comma, right) = (self.advance(), self.assignment());
            left = self.node(Form::Binary, start, comma, vec![left, right]);
        }
        left
    }

    /// Reads an expression that has no comma at its top.
    pub(super) fn assignment(&mut self) -> NodeId {
        self.operand(|parser| {
            let (start, left) = (parser.at, parser.binary(1));
            if is_assignment_operator(parser.peek()) {
                let (operator, right) = (parser.advance(), parser.assignment());
                parser.node(Form::Assignment, start, operator, vec![left, right])
            } else if parser.peek() == b"?" {
                let (operator, then) = (parser.advance(), parser.expression());
                parser.eat(":");
                let otherwise = parser.assignment();
                parser.node(Form::Other, start, operator, vec![left, then, otherwise])
            } else {
                left
            }
        })
    }

    fn binary(&mut self, loosest: u8) -> NodeId {
        let (start, mut left) = (self.at, self.unary());
        while let Some(level) = precedence(self.peek()).filter(|&level| level >= loosest) {
            let (operator, right) = (self.advance(), self.binary(level + 1));
            left = self.node(Form::Binary, start, operator, vec![left, right]);
        }
        left
    }

    fn is_at_type_in_parentheses(&self) -> bool {
        self.peek() == b"(" && self.starts_type_at(self.at + 1) && !self.is_at_control_character()
    }

    fn is_at_control_character(&self) -> bool {
        [0, 2, 3, 4].map(|ahead| self.token(self.at + ahead)) == [b"(", b"&", CONTROL_MASK, b")"]
    }

    fn unary(&mut self) -> NodeId {
        let (start, keyword) = (self.at, self.keyword());
        if self.is_at_type_in_parentheses() {
            return self.cast_or_compound_literal();
        }
        if self.eat("&&") {
            self.advance();
            return self.node(Form::Other, start, start, Vec::new());
        }
        if keyword == Some(Keyword::Sizeof) {
            self.advance();
            let operand = match self.is_at_type_in_parentheses() {
                true => self.type_in_parentheses(),
                false => self.operand(Self::unary),
            };
            return self.node(Form::Other, start, start, vec![operand]);
        }
        if is_prefix_operator(self.peek()) || keyword == Some(Keyword::Extension) {
            self.advance();
            let operand = self.operand(Self::unary);
            return self.node(Form::Unary, start, start, vec![operand]);
        }
        let primary = self.primary();
        self.postfixes(start, primary)
    }

    /// Reads the operand of `sizeof`: a type, or a compound literal.
    fn type_in_parentheses(&mut self) -> NodeId {
        let start = self.advance();
        let ty = self.type_name();
        self.close(")");
        match self.peek() {
            b"{" => self.compound_literal(start),
            _ => self.node(Form::TypeName(ty), start, start, Vec::new()),
        }
    }

    fn cast_or_compound_literal(&mut self) -> NodeId {
        let start = self.advance();
        let (ty, closing) = (self.type_name(), self.at);
        self.close(")");
        if self.peek() == b"{" {
            return self.compound_literal(start);
        }
        let operand = self.operand(Self::unary);
        self.node(Form::Cast(ty), start, closing, vec![operand])
    }

    fn compound_literal(&mut self, start: usize) -> NodeId {
        let list = self.initializer();
        let literal = self.node(Form::Other, start, start, vec![list]);
        self.postfixes(start, literal)
    }

    fn postfixes(&mut self, start: usize, mut left: NodeId) -> NodeId {
        loop {
            let operator = self.at;
            left = match self.peek() {
                b"(" => {
                    let operands = [vec![left], self.arguments()].concat();
                    self.node(Form::Call, start, operator, operands)
                }
                b"[" => {
                    self.advance();
                    let index = self.expression();
                    self.close("]");
                    self.node(Form::Other, start, operator, vec![left, index])
                }
                b"." | b"->" if is_word(self.peek_second()) => self.member(start, left),
                b"++" | b"--" => {
                    self.advance();
                    self.node(Form::Unary, start, operator, vec![left])
                }
                _ => return left,
            };
        }
    }

    fn member(&mut self, start: usize, owner: NodeId) -> NodeId {
        self.advance();
        let name = self.advance();
        let id = self.node(Form::Member, start, name, vec![owner]);
        self.unit.spellings.entry(self.token(name)).or_default().member_accesses.push(id);
        id
    }

    fn primary(&mut self) -> NodeId {
        let start = self.at;
        match self.peek() {
            b"(" if self.is_at_control_character() => self.control_character(),
            b"(" if self.peek_second() == b"{" => {
                self.advance();
                self.block();
                self.close(")");
                self.node(Form::Other, start, start, Vec::new())
            }
            b"(" => {
                self.advance();
                let inside = self.expression();
                self.close(")");
                self.node(Form::Parentheses, start, start, vec![inside])
            }
            b"_Generic" => {
                self.advance();
                let operands = self.arguments();
                self.node(Form::Other, start, start, operands)
            }
            b"__builtin_offsetof" => self.offset_of_member(),
            token if is_literal(token) => {
                self.advance();
                while is_string(token) && is_string(self.peek()) {
                    self.advance();
                }
                self.node(Form::Literal, start, start, Vec::new())
            }
            b"inline" => self.reference(),
            _ if self.is_identifier_at(start) => self.reference(),
            _ => self.missing(),
        }
    }

    /// Reads an identifier, and resolves it.
    pub(super) fn reference(&mut self) -> NodeId {
        let at = self.advance();
        let next_id = self.unit.nodes.len();
        let spelling = self.unit.spellings.entry(self.token(at)).or_default();
        spelling.references.push(next_id);
        let declaration = spelling.in_scope.last().copied();
        self.node(Form::Name(declaration), at, at, Vec::new())
    }

    fn control_character(&mut self) -> NodeId {
        let (start, argument) = (self.advance(), self.at);
        let name = self.is_identifier_at(argument).then(|| self.reference());
        self.at = argument + 1;
        self.eat("&");
        self.advance();
        self.close(")");
        self.node(Form::ControlCharacter, start, argument, name.into_iter().collect())
    }

    /// The member's name refers to no declaration that is in scope.
    fn offset_of_member(&mut self) -> NodeId {
        let start = self.advance();
        self.eat("(");
        self.type_name();
        self.eat(",");
        let name = self.advance();
        let member = self.node(Form::Other, name, name, Vec::new());
        let path = self.operand(|parser| parser.postfixes(name, member));
        self.close(")");
        self.node(Form::Other, start, start, vec![path])
    }

    /// Reads a list in parentheses, if there is one. A built-in's arguments may be types, and
    /// `_Generic` and `asm` part theirs with colons too.
    pub(super) fn arguments(&mut self) -> Vec<NodeId> {
        let mut arguments = Vec::new();
        if !self.eat("(") {
            return arguments;
        }
        loop {
            let start = self.at;
            if self.starts_type_at(start) {
                let ty = self.type_name();
                arguments.push(self.node(Form::TypeName(ty), start, start, Vec::new()));
            } else if !self.eat("default") && !matches!(self.peek(), b")" | b":") {
                arguments.push(self.assignment());
            }
            if !self.eat(",") && !self.eat(":") {
                self.close(")");
                return arguments;
            }
        }
    }

    pub(super) fn initializer(&mut self) -> NodeId {
        if self.peek() != b"{" {
            return self.assignment();
        }
        let start = self.advance();
        self.operand(|parser| {
            let mut elements = Vec::new();
            parser.until_closing_brace(|parser| {
                elements.push(parser.element());
                parser.eat(",");
            });
            parser.node(Form::List, start, start, elements)
        })
    }

    /// Reads one element of an initialiser in braces, with any designators.
    fn element(&mut self) -> NodeId {
        let (start, mut last_designator) = (self.at, None);
        loop {
            if self.eat(".") {
                last_designator = Some(self.advance());
            } else if self.peek() == b"[" {
                last_designator = Some(self.advance());
                self.close("]");
            } else if self.is_identifier_at(self.at) && self.peek_second() == b":" {
                last_designator = Some(self.advance());
                self.advance();
            } else {
                break;
            }
        }
        let Some(designator) = last_designator else { return self.initializer() };
        self.eat("=");
        let value = self.initializer();
        self.node(Form::Designated, start, designator, vec![value])
    }
}
