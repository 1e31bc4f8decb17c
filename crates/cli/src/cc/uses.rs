//! Tells what each mention of a name is: a call, a declaration, a member, a variable, an address.
//!
//! This is not a C parser and need not be one. Its findings only choose which calls the overlay's
//! macros leave alone; the compiler still decides what each name refers to. In doubt, a call
//! counts both as the real function's and as one that must be left alone.

use super::lexer::Token::{self, Mark, Scope, Word};
use crate::dialect::Form;

#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    /// A call that a macro can see and may rename.
    Call(Form),
    /// A call that must keep its name: it is in parentheses, or a variable may be hiding ours.
    GuardedCall(Form),
    MemberCall(Form),
    /// `int name();`, which says nothing of the form.
    OldDeclaration {
        at_file_scope: bool,
        returns_int: bool,
    },
    Prototype {
        at_file_scope: bool,
        form: Form,
    },
    Definition(Form),
    Variable,
    Address,
}

fn among(list: &str, token: Token) -> bool {
    matches!(token, Word(word) if list.split(' ').any(|each| each.as_bytes() == word))
}

/// A word that can be a type's name, as opposed to one that introduces an expression.
fn is_type_like(token: Token) -> bool {
    let introducers = "return else do case sizeof if while for switch throw delete new co_return \
                       __extension__ not and or";
    matches!(token, Word(_)) && !among(introducers, token)
}

/// A variable that hides the function.
struct Shadow {
    /// It ends when the depth of braces falls below this.
    depth: usize,
    /// It is a parameter in a prototype, so it also ends at a `;` that comes before any body.
    ends_at_semicolon: bool,
}

struct Reader<'a> {
    tokens: &'a [Token<'a>],
    /// The fewest arguments of the BSD form.
    bsd_arguments: usize,
    braces: usize,
    parentheses: usize,
    statement: usize,
    in_initializer: bool,
    shadow: Option<Shadow>,
}

/// The uses of `name` among `tokens`, which hold no directives.
pub fn of(name: &str, tokens: &[Token]) -> Vec<Use> {
    let mut reader = Reader {
        tokens,
        bsd_arguments: if name == "setpgrp" { 2 } else { 1 },
        braces: 0,
        parentheses: 0,
        statement: 0,
        in_initializer: false,
        shadow: None,
    };
    let mut uses = Vec::new();
    for (index, &token) in tokens.iter().enumerate() {
        match token {
            Word(word) if word == name.as_bytes() => uses.extend(reader.classify(index)),
            Mark(mark) => reader.track(mark, index),
            _ => {}
        }
    }
    uses
}

impl<'a> Reader<'a> {
    fn at(&self, index: usize, offset: isize) -> Token<'a> {
        let token = index.checked_add_signed(offset).and_then(|index| self.tokens.get(index));
        token.copied().unwrap_or(Mark(b';'))
    }

    fn track(&mut self, mark: u8, index: usize) {
        match mark {
            b'(' | b'[' => self.parentheses += 1,
            b')' | b']' => self.parentheses = self.parentheses.saturating_sub(1),
            b'=' | b',' if self.parentheses == 0 => self.in_initializer = mark == b'=',
            b'{' => self.braces += 1,
            b'}' => {
                self.braces = self.braces.saturating_sub(1);
                self.shadow.take_if(|shadow| self.braces < shadow.depth);
            }
            b';' if self.braces == 0 => _ = self.shadow.take_if(|shadow| shadow.ends_at_semicolon),
            _ => {}
        }
        if matches!(mark, b'{' | b'}' | b';') {
            (self.statement, self.parentheses, self.in_initializer) = (index + 1, 0, false);
        }
    }

    /// Whether we are among the specifiers and declarators of a declaration.
    fn declaring(&self) -> bool {
        let starts_with_type = match [0, 1, 2, 4, 5].map(|offset| self.at(self.statement, offset)) {
            [first, Word(_) | Mark(b'*'), ..]
            | [first, Mark(b'('), Mark(b'*'), Mark(b')'), Mark(b'(')] => is_type_like(first),
            [first, ..] => among("extern int void", first),
        };
        !self.in_initializer && (self.braces == 0 || starts_with_type)
    }

    /// The form of the list that opens at `open`, and the index of the token that closes it.
    fn list(&self, open: usize) -> (Form, usize) {
        let (mut depth, mut commas, mut close) = (0, 0, open);
        while let Some(token) = self.tokens.get(close) {
            match token {
                Mark(b'(' | b'[' | b'{') => depth += 1,
                Mark(b')' | b']' | b'}') if depth == 1 => break,
                Mark(b')' | b']' | b'}') => depth -= 1,
                Mark(b',') if depth == 1 => commas += 1,
                _ => {}
            }
            close += 1;
        }
        let is_empty = matches!(self.tokens[open + 1..close], [] | [Word(b"void")]);
        let is_bsd = !is_empty && commas + 1 >= self.bsd_arguments;
        (if is_bsd { Form::Bsd } else { Form::SystemV }, close)
    }

    fn classify(&mut self, index: usize) -> Option<Use> {
        let near = [-3, -2, -1, 1, 2].map(|offset| self.at(index, offset));
        let is_member = near[2] == Mark(b'.') || (near[2] == Scope && is_type_like(near[1]));
        match near {
            [.., Mark(b'('), _] if is_member => Some(Use::MemberCall(self.list(index + 1).0)),
            _ if is_member => None,
            [.., Mark(b'('), _] => Some(self.with_list(index, index + 1)),
            [_, _, Mark(b'('), Mark(b')'), Mark(b'(')] => Some(self.with_list(index, index + 2)),
            [_, _, previous, ..] if among("goto struct union enum", previous) => None,
            [_, _, previous, ..] if self.declaring() || is_type_like(previous) => {
                self.declare_variable(near[1], previous);
                Some(Use::Variable)
            }
            [_, Mark(b'('), Mark(b'*'), Mark(b')'), Mark(b'(')] => {
                Some(Use::GuardedCall(self.list(index + 2).0))
            }
            // A label.
            [.., Mark(b':'), _] if index == self.statement => None,
            _ => self.shadow.is_none().then_some(Use::Address),
        }
    }

    /// The name at `index` has a list of arguments or parameters, which opens at `open`.
    fn with_list(&self, index: usize, open: usize) -> Use {
        let (form, close) = self.list(open);
        let wrapping = open - index - 1;
        let at_file_scope = self.braces == 0;
        let has_body = match self.at(close, 1) {
            next @ Word(word) => !word.starts_with(b"__") && !among("asm throw noexcept", next),
            next => next == Mark(b'{'),
        };
        if has_body && at_file_scope {
            Use::Definition(form)
        } else if has_body || (self.declaring() && self.parentheses == wrapping) {
            if close > open + 1 || has_body {
                return Use::Prototype { at_file_scope, form };
            }
            let specifiers = &self.tokens[self.statement..index];
            // The first declarator's own name ends the run of words, if it is not ours.
            let words = specifiers.iter().take_while(|token| matches!(token, Word(_))).count();
            let words = words.saturating_sub(usize::from(words < specifiers.len()));
            let returns_int = wrapping == 0
                && self.at(index, -1) != Mark(b'*')
                && specifiers[..words].iter().all(|&word| among("extern int", word));
            Use::OldDeclaration { at_file_scope, returns_int }
        } else if wrapping > 0 || self.shadow.is_some() {
            Use::GuardedCall(form)
        } else {
            Use::Call(form)
        }
    }

    fn declare_variable(&mut self, before_previous: Token, previous: Token) {
        let own_parentheses = usize::from([before_previous, previous] == [Mark(b'('), Mark(b'*')]);
        let is_parameter = self.parentheses > own_parentheses;
        let is_old_style = matches!(previous, Mark(b'(' | b','));
        self.shadow.get_or_insert(Shadow {
            depth: self.braces + usize::from(is_parameter && self.braces == 0),
            ends_at_semicolon: is_parameter && !is_old_style,
        });
    }
}
