//! The part of a declaration that has the name, as in `(*handlers[4])(int)`.

use super::Parser;
use super::keywords::Keyword;
use crate::syntax::declaration::DeclarationId;
use crate::syntax::types::Signature;
use crate::syntax::{Scope, Shape, Type};
use std::ops::Range;
use std::rc::Rc;

/// ISO C promises 12. A type with more than this many is taken as unknown.
pub const MOST_DERIVATIONS: usize = 64;
/// How many tokens are searched for the end of a list of parameters.
const LONGEST_PARAMETER_LIST: usize = 512;

#[derive(Default)]
pub struct Declarator<'a> {
    pub tokens: Range<usize>,
    /// Where the name is, unless the declarator is abstract.
    pub name: Option<usize>,
    /// From the name outwards.
    derivations: Vec<Derivation<'a>>,
}

enum Derivation<'a> {
    Pointer { is_const: bool },
    Array,
    Function(ParameterList<'a>),
}

#[derive(Default)]
pub struct ParameterList<'a> {
    /// With the parentheses.
    pub tokens: Range<usize>,
    /// The parameters that have names.
    pub named: Vec<DeclarationId>,
    /// `None` unless it is a prototype's.
    pub types: Option<Vec<Type<'a>>>,
    is_variadic: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Naming {
    Required,
    /// As for a parameter.
    Optional,
    /// As in a cast.
    Absent,
}

impl<'a> Declarator<'a> {
    /// The declarator of a parameter in an old-style list, or of an enumerator.
    pub fn only_a_name(at: usize) -> Self {
        Self { tokens: at..at + 1, name: Some(at), derivations: Vec::new() }
    }

    /// The parameters, if it declares a function.
    pub fn parameter_list(&self) -> Option<&ParameterList<'a>> {
        match self.derivations.first()? {
            Derivation::Function(list) => Some(list),
            _ => None,
        }
    }

    /// The type that it makes of the specifiers' type.
    pub fn derive(&self, base: &Type<'a>) -> Type<'a> {
        if self.derivations.len() > MOST_DERIVATIONS {
            return Type::default();
        }
        self.derivations.iter().rev().fold(base.clone(), |inner, derivation| match derivation {
            &Derivation::Pointer { is_const } => {
                Type { is_const, shape: Shape::Pointer(Rc::new(inner)) }
            }
            Derivation::Array => Shape::Array(Rc::new(inner)).into(),
            Derivation::Function(list) => {
                let (parameters, is_variadic) = (list.types.clone(), list.is_variadic);
                Shape::Function(Rc::new(Signature { result: inner, parameters, is_variadic }))
                    .into()
            }
        })
    }
}

impl<'a> Parser<'a> {
    /// Reads the name of a type, as in a cast.
    pub(super) fn type_name(&mut self) -> Type<'a> {
        let read = |parser: &mut Self| {
            let specifiers = parser.specifiers();
            parser.declarator(Naming::Absent).derive(&specifiers.ty)
        };
        self.descend(read).unwrap_or_default()
    }

    pub(super) fn declarator(&mut self, naming: Naming) -> Declarator<'a> {
        let start = self.at;
        let mut declarator =
            self.descend(|it| it.pointers_and_the_rest(naming)).unwrap_or_default();
        declarator.tokens = start..self.at;
        if declarator.derivations.len() > MOST_DERIVATIONS {
            self.give_up();
        }
        declarator
    }

    fn pointers_and_the_rest(&mut self, naming: Naming) -> Declarator<'a> {
        let mut pointers = Vec::new();
        self.attributes();
        while self.eat("*") {
            pointers.push(Derivation::Pointer { is_const: self.qualifiers() });
            if self.is_at_last_restrict(naming) {
                let at = self.advance();
                self.unit.keywords_of_c99.push(at);
            }
        }
        let mut declarator = Declarator::default();
        if self.is_at_inner_declarator(naming) {
            self.advance();
            declarator = self.declarator(naming);
            self.close(")");
        } else if naming != Naming::Absent && self.is_at_declared_name() {
            declarator.name = Some(self.advance());
        }
        while let Some(suffix) = self.declarator_suffix() {
            declarator.derivations.push(suffix);
        }
        declarator.derivations.extend(pointers.into_iter().rev());
        declarator
    }

    /// Whether a `restrict` that no name follows is the keyword. It is wherever no name is needed.
    fn is_at_last_restrict(&self, naming: Naming) -> bool {
        self.peek() == b"restrict"
            && match naming {
                _ if self.is_before_inner_declarator() => true,
                Naming::Required => false,
                Naming::Optional => !self.is_among_parameters_of_definition(),
                Naming::Absent => true,
            }
    }

    /// Whether the next word is followed by `(*` or by `(name)`, where no body can follow.
    fn is_before_inner_declarator(&self) -> bool {
        let inside = self.at + 2;
        let is_one_name = self.is_identifier_at(inside)
            && !self.starts_type_at(inside)
            && self.token(inside + 1) == b")"
            && matches!(self.token(inside + 2), b";" | b"," | b"=" | b")" | b"[");
        self.peek_second() == b"(" && (self.token(inside) == b"*" || is_one_name)
    }

    /// Whether a body follows the parenthesis that closes this list of parameters.
    fn is_among_parameters_of_definition(&self) -> bool {
        let mut depth = 0;
        for at in (self.at..).take(LONGEST_PARAMETER_LIST) {
            match self.token(at) {
                b"(" => depth += 1,
                b")" if depth == 0 => return self.token(at + 1) == b"{",
                b")" => depth -= 1,
                _ => {}
            }
        }
        false
    }

    /// In this place, a word that only some versions of C reserve is a name.
    fn is_at_declared_name(&self) -> bool {
        self.is_identifier_at(self.at) || matches!(self.peek(), b"asm" | b"typeof" | b"bool")
    }

    /// Whether a parenthesis holds a declarator, rather than the parameters of an abstract one.
    fn is_at_inner_declarator(&self, naming: Naming) -> bool {
        let next = self.at + 1;
        self.peek() == b"("
            && (naming == Naming::Required
                || matches!(self.token(next), b"*" | b"(" | b"[")
                || self.keyword_at(next) == Some(Keyword::Attribute)
                || (self.is_identifier_at(next) && !self.starts_type_at(next)))
    }

    fn declarator_suffix(&mut self) -> Option<Derivation<'a>> {
        match self.peek() {
            b"[" if self.peek_second() != b"[" => {
                self.advance();
                self.eat("static");
                self.qualifiers();
                if self.peek() == b"restrict" && self.resolve(b"restrict").is_none() {
                    let at = self.advance();
                    self.unit.keywords_of_c99.push(at);
                }
                self.close("]");
                Some(Derivation::Array)
            }
            b"(" => Some(Derivation::Function(self.in_scope(Scope::Parameter, Self::parameters))),
            _ => None,
        }
    }

    fn parameters(&mut self) -> ParameterList<'a> {
        let start = self.advance();
        let is_old_style = self.is_identifier_at(self.at)
            && matches!(self.peek_second(), b"," | b")")
            && !self.starts_type_at(self.at);
        let mut list = match self.peek() {
            b")" => ParameterList::default(),
            _ if is_old_style => self.parameter_names(),
            _ => self.prototype(),
        };
        self.close(")");
        list.tokens = start..self.at;
        list
    }

    fn parameter_names(&mut self) -> ParameterList<'a> {
        let mut list = ParameterList::default();
        while self.is_identifier_at(self.at) {
            let at = self.advance();
            list.named.push(self.declare_int(at, Scope::Parameter));
            self.eat(",");
        }
        list
    }

    fn prototype(&mut self) -> ParameterList<'a> {
        let (mut list, mut types) = (ParameterList::default(), Vec::new());
        loop {
            if self.eat("...") {
                list.is_variadic = true;
                break;
            }
            let specifiers = self.specifiers();
            let declarator = self.declarator(Naming::Optional);
            let ty = declarator.derive(&specifiers.ty);
            types.extend((!ty.is("void")).then(|| ty.as_parameter()));
            list.named.extend(self.declare_name(&specifiers, &declarator, Scope::Parameter));
            self.attributes();
            if !self.eat(",") {
                break;
            }
        }
        ParameterList { types: Some(types), ..list }
    }
}
