//! Expressions, and the questions that can be asked of them.

use super::Unit;
use super::declaration::{Declaration, DeclarationId, Scope, Storage};
use super::types::Type;
use crate::lexer::{self, Token};
use std::iter::successors;
use std::ops::Range;

/// An index into a unit's nodes.
pub(super) type NodeId = usize;

#[derive(Debug)]
pub(super) enum Form<'a> {
    /// With the declaration that is in scope there. A `typedef`'s name in a type is one too.
    Name(Option<DeclarationId>),
    /// A constant, or a run of string literals.
    Literal,
    Parentheses,
    /// The callee, and then the arguments.
    Call,
    /// `.` or `->`.
    Member,
    Cast(Type<'a>),
    /// As the argument of a built-in function.
    TypeName(Type<'a>),
    /// Prefix or postfix.
    Unary,
    Binary,
    Assignment,
    /// An initialiser in braces.
    List,
    /// An element of one that has a designator.
    Designated,
    /// `CTRL(c)`, whose argument need not be an expression.
    ControlCharacter,
    /// No rule asks about the others.
    Other,
}

/// What an expression is a part of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Parent {
    Expression(NodeId),
    Statement,
    CaseLabel,
    Initializer(DeclarationId),
    Other,
}

pub(super) struct Node<'a> {
    pub form: Form<'a>,
    pub tokens: Range<usize>,
    /// The token that tells it from others of its form: see [`Expression::key`].
    pub key: usize,
    pub operands: Vec<NodeId>,
    pub parent: Parent,
}

#[derive(Clone, Copy)]
pub struct Expression<'u> {
    pub(super) unit: &'u Unit<'u>,
    pub(super) id: NodeId,
}

impl PartialEq for Expression<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl<'u> Expression<'u> {
    fn node(self) -> &'u Node<'u> {
        &self.unit.nodes[self.id]
    }

    pub fn tokens(self) -> Range<usize> {
        self.node().tokens.clone()
    }

    /// The index of its first token.
    pub fn start(self) -> usize {
        self.node().tokens.start
    }

    /// The index of its name, its member's name, its operator, the `(` of a call, or the `)` of a cast.
    pub fn key(self) -> usize {
        self.node().key
    }

    pub fn key_token(self) -> Token<'u> {
        self.unit.code.token(self.key())
    }

    pub fn spelling(self) -> String {
        self.unit.code.spelling(self.tokens())
    }

    pub fn is_hosts(self) -> bool {
        self.unit.code.is_in_system_header(self.start())
    }

    pub fn operands(self) -> impl ExactSizeIterator<Item = Self> {
        self.node().operands.iter().map(move |&id| Self { id, ..self })
    }

    fn first_operand_if(self, holds: bool) -> Option<Self> {
        self.operands().next().filter(|_| holds)
    }

    /// Itself and all that it is made of, in the order of the text.
    pub fn parts(self) -> impl Iterator<Item = Self> {
        let mut pending = vec![self.id];
        std::iter::from_fn(move || {
            let part = Self { id: pending.pop()?, ..self };
            pending.extend(part.node().operands.iter().rev());
            Some(part)
        })
    }

    /// What is inside any parentheses that it has.
    pub fn without_parentheses(self) -> Self {
        let inside = |it: &Self| it.first_operand_if(matches!(it.node().form, Form::Parentheses));
        successors(Some(self), inside).last().unwrap_or(self)
    }

    /// What is inside any parentheses and casts that it has.
    pub fn without_casts(self) -> Self {
        let is_wrapper = |it: &Self| matches!(it.node().form, Form::Parentheses | Form::Cast(_));
        successors(Some(self), |it| it.first_operand_if(is_wrapper(it))).last().unwrap_or(self)
    }

    fn direct_parent(self) -> Option<Self> {
        match self.node().parent {
            Parent::Expression(id) => Some(Self { id, ..self }),
            _ => None,
        }
    }

    /// Itself, with any parentheses that are around it.
    pub fn with_parentheses(self) -> Self {
        let around =
            |it: &Self| it.direct_parent().filter(|it| matches!(it.node().form, Form::Parentheses));
        successors(Some(self), around).last().unwrap_or(self)
    }

    /// The expression that it is an operand of, looking through parentheses.
    pub fn parent(self) -> Option<Self> {
        self.with_parentheses().direct_parent()
    }

    fn is_first_operand(self) -> bool {
        self.parent().and_then(|parent| parent.operands().next()) == Some(self.with_parentheses())
    }

    /// The identifier, if it is one.
    pub fn name(self) -> Option<Token<'u>> {
        matches!(self.node().form, Form::Name(_)).then(|| self.key_token())
    }

    /// What this name refers to here. `None` if no declaration is in scope, or if it is no name.
    pub fn declaration(self) -> Option<&'u Declaration<'u>> {
        match self.node().form {
            Form::Name(id) => id.map(|id| &self.unit.declarations[id]),
            _ => None,
        }
    }

    /// Whether it is a name with no declaration in scope.
    pub fn is_undeclared(self) -> bool {
        matches!(self.node().form, Form::Name(None))
    }

    /// Whether it is a name that no local, parameter or other inner declaration hides.
    pub fn is_global_name(self) -> bool {
        self.is_undeclared() || self.declaration().is_some_and(Declaration::is_global)
    }

    pub fn integer(self) -> Option<u64> {
        matches!(self.node().form, Form::Literal).then(|| lexer::integer(self.key_token()))?
    }

    pub fn is_string(self) -> bool {
        matches!(self.node().form, Form::Literal) && lexer::is_string(self.key_token())
    }

    pub fn is_list(self) -> bool {
        matches!(self.node().form, Form::List)
    }

    pub fn is_designated(self) -> bool {
        matches!(self.node().form, Form::Designated)
    }

    /// Whether it is an expansion of `CTRL` whose argument is one token, which is its key.
    pub fn is_control_character(self) -> bool {
        matches!(self.node().form, Form::ControlCharacter)
    }

    /// Whether it is a binary expression with this operator.
    pub fn is_binary(self, operator: &str) -> bool {
        matches!(self.node().form, Form::Binary) && self.key_token() == operator.as_bytes()
    }

    fn is_unary(self, operator: &str) -> bool {
        matches!(self.node().form, Form::Unary) && self.key_token() == operator.as_bytes()
    }

    fn is_assignment(self) -> bool {
        matches!(self.node().form, Form::Assignment)
    }

    fn is_increment_or_decrement(self) -> bool {
        self.is_unary("++") || self.is_unary("--")
    }

    /// The type that it casts to, if it is a cast.
    pub fn cast_type(self) -> Option<&'u Type<'u>> {
        if let Form::Cast(ty) = &self.node().form { Some(ty) } else { None }
    }

    /// The type, if it is the name of one.
    pub fn named_type(self) -> Option<&'u Type<'u>> {
        if let Form::TypeName(ty) = &self.node().form { Some(ty) } else { None }
    }

    /// What comes before the `.` or `->`, if it is a member.
    pub fn owner(self) -> Option<Self> {
        self.first_operand_if(matches!(self.node().form, Form::Member))
    }

    /// The `&` expression that it is the operand of.
    pub fn address(self) -> Option<Self> {
        self.parent().filter(|parent| parent.is_unary("&"))
    }

    /// Whether it is assigned to, incremented or decremented.
    pub fn is_modified(self) -> bool {
        self.parent().is_some_and(|parent| {
            parent.is_increment_or_decrement()
                || (parent.is_assignment() && self.is_first_operand())
        })
    }

    /// The value that a plain `=` gives it.
    pub fn assigned_value(self) -> Option<Self> {
        let assignment = self.parent().filter(|it| it.is_assignment() && it.key_token() == b"=")?;
        assignment.operands().nth(1).filter(|_| self.is_first_operand())
    }

    pub fn has_side_effects(self) -> bool {
        self.parts().any(|it| {
            it.is_assignment() || it.is_increment_or_decrement() || it.as_call().is_some()
        })
    }

    /// Whether it is a whole statement, or is cast to `void`.
    pub fn is_discarded(self) -> bool {
        self.with_parentheses().node().parent == Parent::Statement
            || self.parent().and_then(Self::cast_type).is_some_and(|ty| ty.is("void"))
    }

    pub fn is_case_label(self) -> bool {
        self.node().parent == Parent::CaseLabel
    }

    /// Whether it is in a `case` label, or in the initialiser of a variable with static storage.
    pub fn must_be_constant(self) -> bool {
        let whole = successors(Some(self), |it| it.direct_parent()).last().unwrap_or(self);
        whole.is_case_label()
            || whole
                .initialized()
                .is_some_and(|it| it.scope == Scope::File || it.is(Storage::Static))
    }

    /// The variable whose whole initialiser it is.
    fn initialized(self) -> Option<&'u Declaration<'u>> {
        match self.with_parentheses().node().parent {
            Parent::Initializer(id) => Some(&self.unit.declarations[id]),
            _ => None,
        }
    }

    /// The type of the variable or member that its value is stored in, if that is named.
    /// For a member it is the type of the first one of that name.
    pub fn destination(self) -> Option<&'u Type<'u>> {
        let member = |it: Self| self.unit.members(it.key_token()).next();
        let declaration = match self.parent() {
            None => self.initialized(),
            Some(parent) if parent.is_designated() => member(parent),
            Some(parent) if parent.is_assignment() && !self.is_first_operand() => {
                let target = parent.operands().next()?.without_parentheses();
                if target.owner().is_some() { member(target) } else { target.declaration() }
            }
            Some(list) if list.is_list() => return list.initialized()?.ty.element(),
            Some(_) => None,
        };
        declaration.map(|declaration| &declaration.ty)
    }

    /// Whether it is the right side of an assignment, or the whole initialiser of a variable.
    pub fn is_assigned_whole(self) -> bool {
        self.parent().map_or(self.initialized().is_some(), Self::is_assignment)
    }

    pub fn as_call(self) -> Option<Call<'u>> {
        matches!(self.node().form, Form::Call).then_some(Call(self))
    }

    /// The call that calls it, as in `f(x)`, `(f)(x)` and `(*f)(x)`.
    pub fn call(self) -> Option<Call<'u>> {
        let callee =
            successors(Some(self), |it| it.parent().filter(|it| it.is_unary("*"))).last()?;
        callee.parent()?.as_call().filter(|_| callee.is_first_operand())
    }

    /// The call that it is a whole argument of, and how many arguments come before it.
    pub fn as_argument(self) -> Option<(Call<'u>, usize)> {
        let (call, whole) = (self.parent()?.as_call()?, self.with_parentheses());
        let arguments = &call.0.node().operands[1..];
        arguments.binary_search(&whole.id).ok().map(|index| (call, index))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Call<'u>(Expression<'u>);

impl<'u> Call<'u> {
    pub fn expression(self) -> Expression<'u> {
        self.0
    }

    /// What is called, without any parentheses or `*`.
    pub fn callee(self) -> Expression<'u> {
        let whole = Expression { id: self.0.node().operands[0], ..self.0 }.without_parentheses();
        let pointer = |it: &Expression<'u>| {
            it.first_operand_if(it.is_unary("*")).map(Expression::without_parentheses)
        };
        successors(Some(whole), pointer).last().unwrap_or(whole)
    }

    pub fn arguments(self) -> impl ExactSizeIterator<Item = Expression<'u>> {
        self.0.operands().skip(1)
    }

    pub fn argument(self, index: usize) -> Option<Expression<'u>> {
        self.arguments().nth(index)
    }

    /// The arguments' tokens, with their parentheses.
    pub fn list(self) -> Range<usize> {
        self.0.key()..self.0.tokens().end
    }
}
