//! C's types, with every `typedef` seen through.

use crate::lexer::Token;
use std::rc::Rc;

#[derive(Clone, Debug, Default)]
pub struct Type<'a> {
    pub is_const: bool,
    pub shape: Shape<'a>,
}

#[derive(Clone, Debug, Default)]
pub enum Shape<'a> {
    /// In one spelling for each type, such as `unsigned long` or `__builtin_va_list`.
    Basic(&'a [u8]),
    /// A structure, a union or an enumeration.
    Tagged(Tag<'a>),
    Pointer(Rc<Type<'a>>),
    Array(Rc<Type<'a>>),
    Function(Rc<Signature<'a>>),
    /// Such as `typeof` of an expression.
    #[default]
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tag<'a> {
    Named(Token<'a>),
    /// With the index of its keyword.
    Anonymous(usize),
}

#[derive(Debug)]
pub struct Signature<'a> {
    pub result: Type<'a>,
    /// `None` if there is no prototype.
    pub parameters: Option<Vec<Type<'a>>>,
    pub is_variadic: bool,
}

impl<'a> From<Shape<'a>> for Type<'a> {
    fn from(shape: Shape<'a>) -> Self {
        Self { is_const: false, shape }
    }
}

impl<'a> Type<'a> {
    pub fn basic(spelling: &'static str) -> Self {
        Shape::Basic(spelling.as_bytes()).into()
    }

    /// Whether it is the basic type that is spelled so.
    pub fn is(&self, spelling: &str) -> bool {
        matches!(self.shape, Shape::Basic(own) if own == spelling.as_bytes())
    }

    pub fn pointee(&self) -> Option<&Self> {
        if let Shape::Pointer(pointee) = &self.shape { Some(pointee) } else { None }
    }

    pub fn element(&self) -> Option<&Self> {
        if let Shape::Array(element) = &self.shape { Some(element) } else { None }
    }

    pub fn signature(&self) -> Option<&Signature<'a>> {
        if let Shape::Function(signature) = &self.shape { Some(signature) } else { None }
    }

    /// Whether it is `char *`, with no `const` on the characters.
    pub fn is_writable_string(&self) -> bool {
        self.pointee().is_some_and(|pointee| pointee.is("char") && !pointee.is_const)
    }

    /// The type that a parameter has if it is declared with this one.
    pub fn as_parameter(&self) -> Self {
        match &self.shape {
            Shape::Array(element) => Shape::Pointer(element.clone()).into(),
            Shape::Function(_) => Shape::Pointer(Rc::new(self.clone())).into(),
            other => other.clone().into(),
        }
    }

    /// The type in which a call with no prototype passes a value of this one.
    pub fn promoted(&self) -> Self {
        const NARROW: [&str; 6] =
            ["_Bool", "char", "signed char", "unsigned char", "short", "unsigned short"];
        if NARROW.into_iter().any(|narrow| self.is(narrow)) {
            Self::basic("int")
        } else if self.is("float") {
            Self::basic("double")
        } else {
            self.as_parameter()
        }
    }

    /// Whether one name may be declared with both. An unknown type is compatible with none.
    pub fn is_compatible_with(&self, other: &Self) -> bool {
        self.is_const == other.is_const && self.shape.is_compatible_with(&other.shape)
    }
}

impl Shape<'_> {
    fn is_compatible_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Basic(one), Self::Basic(other)) => one == other,
            (Self::Tagged(one), Self::Tagged(other)) => one == other,
            (Self::Pointer(one), Self::Pointer(other)) | (Self::Array(one), Self::Array(other)) => {
                one.is_compatible_with(other)
            }
            (Self::Function(one), Self::Function(other)) => one.is_compatible_with(other),
            _ => false,
        }
    }
}

impl Signature<'_> {
    /// Whether a call may have that many arguments.
    pub fn accepts(&self, count: usize) -> bool {
        self.parameters.as_ref().is_none_or(|parameters| {
            count == parameters.len() || (self.is_variadic && count > parameters.len())
        })
    }

    pub fn is_compatible_with(&self, other: &Self) -> bool {
        let parameters_agree = match (&self.parameters, &other.parameters) {
            (None, None) => true,
            (Some(one), Some(two)) => {
                one.len() == two.len()
                    && one.iter().zip(two).all(|(one, two)| one.is_compatible_with(two))
            }
            (Some(prototype), None) | (None, Some(prototype)) => {
                prototype.iter().all(|each| each.promoted().is_compatible_with(each))
            }
        };
        parameters_agree
            && self.is_variadic == other.is_variadic
            && self.result.shape.is_compatible_with(&other.result.shape)
    }
}
