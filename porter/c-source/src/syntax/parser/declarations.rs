//! Whole declarations, and the definitions of functions.

use super::Parser;
use super::declarators::{Declarator, Naming, ParameterList};
use super::keywords::Keyword;
use super::specifiers::Specifiers;
use crate::syntax::declaration::DeclarationId;
use crate::syntax::expression::Parent;
use crate::syntax::{Declaration, Kind, Scope, Storage, Type};

impl<'a> Parser<'a> {
    /// Whether a declaration comes next, and not a statement.
    pub(super) fn starts_declaration(&self) -> bool {
        let at = (self.at..).find(|&at| self.keyword_at(at) != Some(Keyword::Extension));
        let at = at.unwrap_or(self.at);
        match self.keyword_at(at) {
            Some(Keyword::Storage(_) | Keyword::Inline | Keyword::StaticAssert) => true,
            _ => self.starts_type_at(at) || self.is_at_unknown_type(),
        }
    }

    /// Reads a declaration with its `;`, or a function with its body.
    pub(super) fn declaration(&mut self, scope: Scope) {
        if matches!(self.keyword(), Some(Keyword::StaticAssert | Keyword::Asm)) {
            self.advance();
            self.arguments();
            self.eat(";");
            return;
        }
        let specifiers = self.specifiers();
        loop {
            let declarator = self.declarator(Naming::Required);
            if let Some(id) = self.declare_name(&specifiers, &declarator, scope) {
                self.label_and_attributes(id);
                if let Some(list) = declarator.parameter_list()
                    && self.is_at_definition(list, scope)
                {
                    return self.definition(id, list);
                }
                if self.eat("=") {
                    let initializer = self.initializer();
                    self.unit.nodes[initializer].parent = Parent::Initializer(id);
                    self.unit.declarations[id].has_initializer = true;
                }
            }
            if scope == Scope::Member && self.eat(":") {
                self.assignment();
                self.attributes();
            }
            if !self.eat(",") {
                break;
            }
        }
        self.eat(";");
    }

    /// Records what a declarator declares, if it has a name.
    pub(super) fn declare_name(
        &mut self,
        specifiers: &Specifiers<'a>,
        declarator: &Declarator<'a>,
        scope: Scope,
    ) -> Option<DeclarationId> {
        let (at, ty) = (declarator.name?, declarator.derive(&specifiers.ty));
        let kind = match specifiers.storage {
            Some((Storage::Typedef, _)) => Kind::Typedef,
            _ if ty.signature().is_some() && scope != Scope::Parameter => Kind::Function,
            _ => Kind::Variable,
        };
        Some(self.declare(Declaration {
            name: self.token(at),
            at,
            kind,
            scope,
            ty,
            storage: specifiers.storage,
            specifiers: specifiers.tokens.clone(),
            declarator: declarator.tokens.clone(),
            parameter_list: declarator.parameter_list().map(|list| list.tokens.clone()),
            label: None,
            has_initializer: false,
            body: None,
            parameters: Vec::new(),
            is_hosts: self.unit.code.is_in_system_header(at),
        }))
    }

    /// Records a name that stands alone, and so is an `int`.
    pub(super) fn declare_int(&mut self, at: usize, scope: Scope) -> DeclarationId {
        let specifiers = Specifiers { tokens: at..at, storage: None, ty: Type::basic("int") };
        self.declare_name(&specifiers, &Declarator::only_a_name(at), scope).expect("it has a name")
    }

    /// Reads one with its value. It comes into scope only after that.
    pub(super) fn enumerator(&mut self) {
        if self.is_identifier_at(self.at) {
            let at = self.advance();
            self.attributes();
            if self.eat("=") {
                self.assignment();
            }
            let id = self.declare_int(at, self.scope);
            self.unit.declarations[id].kind = Kind::Enumerator;
        }
    }

    fn label_and_attributes(&mut self, id: DeclarationId) {
        self.attributes();
        if self.keyword() == Some(Keyword::Asm) {
            let start = self.advance();
            self.arguments();
            self.unit.declarations[id].label = Some(start..self.at);
            self.attributes();
        }
    }

    /// Whether a body follows these parameters, or their declarations in the old style.
    fn is_at_definition(&self, list: &ParameterList, scope: Scope) -> bool {
        match scope {
            Scope::File => {
                self.peek() == b"{" || (list.types.is_none() && self.starts_declaration())
            }
            Scope::Block => self.peek() == b"{",
            Scope::Parameter | Scope::Member => false,
        }
    }

    fn definition(&mut self, function: DeclarationId, list: &ParameterList) {
        self.in_scope(Scope::Block, |parser| {
            list.named.iter().for_each(|&id| parser.make_visible(id));
            parser.old_style_declarations();
            // Such a declaration hides the bare name in the list.
            let latest = |&id: &DeclarationId| parser.resolve(parser.unit.declarations[id].name);
            parser.unit.declarations[function].parameters =
                list.named.iter().filter_map(latest).collect();
            let start = parser.at;
            if parser.peek() == b"{" {
                parser.block();
                parser.unit.declarations[function].body = Some(start..parser.at);
            }
        });
    }

    fn old_style_declarations(&mut self) {
        let mut previous = None;
        while self.starts_declaration() && previous.replace(self.at) != Some(self.at) {
            self.declaration(Scope::Parameter);
        }
    }
}
