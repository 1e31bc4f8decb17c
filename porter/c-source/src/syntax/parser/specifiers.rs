//! The part of a declaration that comes before its declarators, as in `static const struct key`.

use super::Parser;
use super::keywords::{Keyword, is_built_in_type};
use crate::lexer::{Token, is_word};
use crate::syntax::expression::Form;
use crate::syntax::{Kind, Scope, Shape, Storage, Tag, TagMention, Type};
use std::ops::Range;

#[derive(Default)]
pub struct Specifiers<'a> {
    pub tokens: Range<usize>,
    pub storage: Option<(Storage, usize)>,
    pub ty: Type<'a>,
}

/// The one spelling of the type that these keywords make. With none, it is old C's implicit `int`.
fn basic_type<'a>(words: &[Token]) -> Type<'a> {
    let count = |word: &str| words.iter().filter(|each| **each == word.as_bytes()).count();
    let has = |word: &str| count(word) > 0;
    let by_sign = |plain, unsigned| Type::basic(if has("unsigned") { unsigned } else { plain });
    if ["_Complex", "__complex__", "__auto_type"].into_iter().any(has) {
        Type::default()
    } else if let Some(word) = ["void", "float", "_Bool", "bool"].into_iter().find(|word| has(word))
    {
        Type::basic(if word == "bool" { "_Bool" } else { word })
    } else if has("double") {
        Type::basic(if has("long") { "long double" } else { "double" })
    } else if has("char") {
        by_sign(if words.len() == 1 { "char" } else { "signed char" }, "unsigned char")
    } else if has("short") {
        by_sign("short", "unsigned short")
    } else if has("__int128") {
        by_sign("__int128", "unsigned __int128")
    } else {
        match count("long") {
            0 => by_sign("int", "unsigned"),
            1 => by_sign("long", "unsigned long"),
            _ => by_sign("long long", "unsigned long long"),
        }
    }
}

impl<'a> Parser<'a> {
    /// The type that an identifier stands for here, if it names one.
    fn type_named(&self, name: Token<'a>) -> Option<Type<'a>> {
        match self.resolve(name).map(|id| &self.unit.declarations[id]) {
            Some(declaration) => {
                (declaration.kind == Kind::Typedef).then(|| declaration.ty.clone())
            }
            None => is_built_in_type(name).then(|| Shape::Basic(name).into()),
        }
    }

    pub(super) fn starts_type_at(&self, at: usize) -> bool {
        match self.keyword_at(at) {
            Some(keyword) => keyword.starts_type(),
            None => is_word(self.token(at)) && self.type_named(self.token(at)).is_some(),
        }
    }

    /// Whether an undeclared word comes before a name, as only a type of some compiler's own can.
    pub(super) fn is_at_unknown_type(&self) -> bool {
        self.is_identifier_at(self.at + 1)
            && self.is_identifier_at(self.at)
            && self.resolve(self.peek()).is_none()
    }

    pub(super) fn specifiers(&mut self) -> Specifiers<'a> {
        let start = self.at;
        let (mut storage, mut is_const, mut words, mut named) = (None, false, Vec::new(), None);
        loop {
            self.attributes();
            let has_type = named.is_some() || words.iter().any(|word| *word != b"_Complex");
            match self.keyword() {
                Some(Keyword::Storage(class)) => {
                    storage = storage.or(Some((class, self.advance())))
                }
                Some(Keyword::BasicType) if self.peek() == b"bool" && has_type => break,
                Some(Keyword::BasicType) => words.push(self.unit.code.token(self.advance())),
                Some(Keyword::Tag) => named = Some(self.tagged_type()),
                Some(Keyword::Typeof) if !has_type => named = Some(self.type_operator()),
                Some(Keyword::Atomic) if self.peek_second() == b"(" => {
                    named = Some(self.type_operator());
                }
                Some(Keyword::Inline) => {
                    let at = self.advance();
                    self.unit.keywords_of_c99.push(at);
                }
                Some(Keyword::Extension) => _ = self.advance(),
                Some(Keyword::Const | Keyword::Qualifier | Keyword::Atomic) => {
                    is_const |= self.qualifiers();
                }
                None if !has_type
                    && (self.starts_type_at(self.at) || self.is_at_unknown_type()) =>
                {
                    named = Some(self.type_named(self.peek()).unwrap_or_default());
                    self.reference();
                }
                _ => break,
            }
        }
        let mut ty = named.unwrap_or_else(|| basic_type(&words));
        ty.is_const |= is_const;
        Specifiers { tokens: start..self.at, storage, ty }
    }

    /// Consumes any qualifiers and attributes, and returns whether `const` is among them.
    pub(super) fn qualifiers(&mut self) -> bool {
        let mut is_const = false;
        loop {
            self.attributes();
            match self.keyword() {
                Some(Keyword::Const) => is_const = true,
                Some(Keyword::Qualifier) if self.peek() == b"restrict" => {
                    self.unit.keywords_of_c99.push(self.at)
                }
                Some(Keyword::Qualifier | Keyword::Atomic) => {}
                _ => return is_const,
            }
            self.advance();
        }
    }

    /// Consumes any of `__attribute__((name(arguments)))`, `[[name]]` and `_Alignas(size)`.
    pub(super) fn attributes(&mut self) {
        loop {
            if self.peek() == b"[" && self.peek_second() == b"[" {
                self.at += 2;
                self.attribute_list("]");
            } else if self.keyword() != Some(Keyword::Attribute) {
                return;
            } else if self.peek().starts_with(b"__attribute") && self.token(self.at + 2) == b"(" {
                self.at += 3;
                self.attribute_list(")");
            } else {
                self.advance();
                self.arguments();
            }
        }
    }

    /// An attribute's name refers to nothing, but its arguments may.
    fn attribute_list(&mut self, bracket: &str) {
        while is_word(self.peek()) || matches!(self.peek(), b"," | b"::") {
            self.advance();
            self.arguments();
        }
        self.close(bracket);
        self.close(bracket);
    }

    /// Reads `typeof(operand)` or `_Atomic(type)`.
    fn type_operator(&mut self) -> Type<'a> {
        self.advance();
        match self.arguments().first().map(|&id| &self.unit.nodes[id].form) {
            Some(Form::TypeName(ty)) => ty.clone(),
            Some(&Form::Name(Some(id))) => self.unit.declarations[id].ty.clone(),
            _ => Type::default(),
        }
    }

    /// Reads `struct`, `union` or `enum`, with its tag or its body or both.
    fn tagged_type(&mut self) -> Type<'a> {
        let keyword = self.advance();
        let is_enum = self.token(keyword) == b"enum";
        self.attributes();
        let name = is_word(self.peek()).then(|| self.unit.code.token(self.advance()));
        if is_enum && self.peek() == b":" && self.starts_type_at(self.at + 1) {
            self.advance();
            self.descend(Self::specifiers);
        }
        let has_body = self.eat("{");
        self.unit.tags.extend(name.map(|name| TagMention { keyword, name, has_body }));
        if has_body {
            self.descend(|parser| {
                parser.until_closing_brace(match is_enum {
                    true => Self::enumerator,
                    false => |parser: &mut Self| parser.declaration(Scope::Member),
                })
            });
        }
        Shape::Tagged(name.map_or(Tag::Anonymous(keyword), Tag::Named)).into()
    }
}
