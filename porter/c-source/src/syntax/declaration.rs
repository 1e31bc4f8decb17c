//! One declared name, and the questions that can be asked of it.

use super::types::{Signature, Type};
use crate::code::Code;
use crate::lexer::Token;
use std::ops::Range;

/// An index into a unit's declarations.
pub(super) type DeclarationId = usize;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Function,
    Variable,
    Typedef,
    Enumerator,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scope {
    File,
    Block,
    /// Of a prototype or of a definition.
    Parameter,
    /// Of a structure or a union.
    Member,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Storage {
    Extern,
    Static,
    Typedef,
    Register,
    Auto,
}

/// Each `usize` and each range is of tokens' indices.
#[derive(Debug)]
pub struct Declaration<'a> {
    pub name: Token<'a>,
    /// Where the name is.
    pub at: usize,
    pub kind: Kind,
    pub scope: Scope,
    pub ty: Type<'a>,
    /// With where its keyword is.
    pub storage: Option<(Storage, usize)>,
    pub specifiers: Range<usize>,
    /// Without the label, the attributes and the initialiser that follow it.
    pub declarator: Range<usize>,
    /// A function's own parameters, with their parentheses.
    pub parameter_list: Option<Range<usize>>,
    /// `__asm__("symbol")`.
    pub label: Option<Range<usize>>,
    pub has_initializer: bool,
    /// A function's, with its braces.
    pub body: Option<Range<usize>>,
    /// Those of a function that is defined here.
    pub(super) parameters: Vec<DeclarationId>,
    /// Whether it is in a system header.
    pub is_hosts: bool,
}

impl<'a> Declaration<'a> {
    pub fn is(&self, storage: Storage) -> bool {
        self.storage.is_some_and(|(own, _)| own == storage)
    }

    pub fn storage_keyword(&self) -> Option<usize> {
        self.storage.map(|(_, at)| at)
    }

    pub fn is_function(&self) -> bool {
        self.kind == Kind::Function
    }

    /// Whether it speaks of a name of the whole file: it is at file scope, or it has linkage.
    pub fn is_global(&self) -> bool {
        match self.scope {
            Scope::File => true,
            Scope::Block => self.is_function() || self.is(Storage::Extern),
            Scope::Parameter | Scope::Member => false,
        }
    }

    /// Whether it is a parameter that is only named in the list of an old-style definition.
    pub fn is_untyped_parameter(&self) -> bool {
        self.scope == Scope::Parameter && self.specifiers.is_empty()
    }

    pub fn signature(&self) -> Option<&Signature<'a>> {
        self.ty.signature()
    }

    pub fn has_prototype(&self) -> bool {
        self.signature().is_some_and(|signature| signature.parameters.is_some())
    }

    /// Whether it is a function whose result is the basic type that is spelled so.
    pub fn returns(&self, basic: &str) -> bool {
        self.signature().is_some_and(|signature| signature.result.is(basic))
    }

    pub fn returns_pointer(&self) -> bool {
        self.signature().is_some_and(|signature| signature.result.pointee().is_some())
    }

    /// Whether it is a function that returns `char *`.
    pub fn returns_string(&self) -> bool {
        self.signature().is_some_and(|signature| signature.result.is_writable_string())
    }

    /// Where this word is among the specifiers.
    pub fn specifier(&self, code: &Code, word: &str) -> Option<usize> {
        self.specifiers.clone().find(|&at| code.token(at) == word.as_bytes())
    }

    /// Spells it as one line, without its storage class.
    pub fn spelling(&self, code: &Code) -> String {
        self.spelling_without(code, 0..0)
    }

    /// Spells it as one line, without its storage class, and with `()` for a function's parameters.
    pub fn spelling_without_parameters(&self, code: &Code) -> String {
        let list = self.parameter_list.as_ref();
        self.spelling_without(code, list.map_or(0..0, |list| list.start + 1..list.end - 1))
    }

    fn spelling_without(&self, code: &Code, left_out: Range<usize>) -> String {
        let tokens = self.specifiers.clone().chain(self.declarator.clone());
        code.spelling(
            tokens.filter(|at| Some(*at) != self.storage_keyword() && !left_out.contains(at)),
        )
    }
}

/// A function with its body.
pub struct Definition<'u> {
    pub declaration: &'u Declaration<'u>,
    pub parameters: Vec<&'u Declaration<'u>>,
    /// With its parentheses.
    pub parameter_list: Range<usize>,
    /// With its braces.
    pub body: Range<usize>,
}

impl Definition<'_> {
    pub fn is_old_style(&self) -> bool {
        !self.declaration.has_prototype()
    }

    pub fn closing_brace(&self) -> usize {
        self.body.end - 1
    }

    /// The type that callers see if they pass the promoted arguments, as a prototype would say it.
    pub fn signature(&self) -> Signature<'_> {
        let declared = self.declaration.signature();
        let promoted = || self.parameters.iter().map(|each| each.ty.promoted()).collect();
        Signature {
            result: declared.map(|it| it.result.clone()).unwrap_or_default(),
            parameters: declared.and_then(|it| it.parameters.clone()).or_else(|| Some(promoted())),
            is_variadic: declared.is_some_and(|it| it.is_variadic),
        }
    }
}

/// `struct name`, `union name` or `enum name`.
pub struct TagMention<'a> {
    /// Where the keyword is.
    pub keyword: usize,
    pub name: Token<'a>,
    pub has_body: bool,
}
