//! What each mention of a function's name is: a call, a declaration, an address, or another thing
//! that has the name. It is all that porting needs to know, and C++ can answer it too.

use super::{Call, Declaration, Expression, Scope, Type, Unit};
use std::ops::Range;

/// A number is a count of arguments or parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Call(usize),
    /// Of a member, or of a variable that hides the function.
    IndirectCall(usize),
    /// `None` for `()`, which says nothing of the form.
    Declaration(Option<usize>),
    Definition(usize),
    /// A C++ function in a class or namespace.
    Method(usize),
    /// The declaration of anything else.
    Variable,
    Address,
}

/// Each `usize` and each range is of tokens' indices.
#[derive(Clone)]
pub struct Use {
    /// Where the name is.
    pub at: usize,
    pub role: Role,
    /// The arguments or parameters, with their parentheses.
    pub list: Range<usize>,
    /// Those of a declaration or a definition.
    pub specifiers: Range<usize>,
    /// A declaration's `__asm__("symbol")`.
    pub label: Option<Range<usize>>,
    pub is_at_file_scope: bool,
    /// Whether a call's last argument is 0.
    pub ends_with_zero: bool,
    /// Whether an address is put in a pointer whose parameter list is `(void)`.
    pub is_kept_as_taking_nothing: bool,
}

impl Use {
    pub(super) fn new(at: usize, role: Role) -> Self {
        Self {
            at,
            role,
            list: at..at,
            specifiers: at..at,
            label: None,
            is_at_file_scope: false,
            ends_with_zero: false,
            is_kept_as_taking_nothing: false,
        }
    }

    /// Whether the list follows the name directly, so that a macro of that name would be expanded.
    pub fn has_list_after_name(&self) -> bool {
        self.list.start == self.at + 1
    }
}

pub(super) fn uses(unit: &Unit, name: &[u8]) -> Vec<Use> {
    let declarations = unit.declarations(name).chain(unit.members(name));
    let mut uses: Vec<Use> = declarations.map(of_declaration).collect();
    uses.extend(unit.references(name).filter_map(of_reference));
    let member_calls = unit.member_accesses(name).filter_map(Expression::call);
    uses.extend(member_calls.map(|call| of_call(call, Role::IndirectCall)));
    uses.sort_by_key(|each| each.at);
    uses
}

fn of_declaration(declaration: &Declaration) -> Use {
    let is_function = declaration.is_function() && declaration.is_global();
    let Some(list) = declaration.parameter_list.clone().filter(|_| is_function) else {
        return Use::new(declaration.at, Role::Variable);
    };
    let count = declaration.signature().and_then(|it| it.parameters.as_ref()).map(Vec::len);
    let role = match declaration.body {
        Some(_) => Role::Definition(count.unwrap_or(declaration.parameters.len())),
        None => Role::Declaration(count),
    };
    Use {
        list,
        specifiers: declaration.specifiers.clone(),
        label: declaration.label.clone(),
        is_at_file_scope: declaration.scope == Scope::File,
        ..Use::new(declaration.at, role)
    }
}

fn of_reference(name: Expression) -> Option<Use> {
    let is_the_function = name.declaration().is_none_or(Declaration::is_function);
    match name.call() {
        Some(call) if is_the_function => Some(of_call(call, Role::Call)),
        Some(call) => Some(of_call(call, Role::IndirectCall)),
        None => is_the_function.then(|| of_address(name)),
    }
}

fn of_call(call: Call, role: fn(usize) -> Role) -> Use {
    let last = call.arguments().last();
    Use {
        list: call.list(),
        ends_with_zero: last.is_some_and(|it| it.without_casts().integer() == Some(0)),
        ..Use::new(call.callee().key(), role(call.arguments().len()))
    }
}

fn of_address(name: Expression) -> Use {
    let destination = name.address().unwrap_or(name).destination();
    let signature = destination.and_then(Type::pointee).and_then(Type::signature);
    let parameters = signature.and_then(|signature| signature.parameters.as_ref());
    Use {
        is_kept_as_taking_nothing: parameters.is_some_and(Vec::is_empty),
        ..Use::new(name.key(), Role::Address)
    }
}

#[cfg(test)]
mod tests {
    use super::Role::{self, *};
    use crate::{code::Code, syntax::Unit};

    #[test]
    fn each_mention_has_its_role_in_c_and_in_cxx() {
        for (text, expected) in [
            ("int getpid(), setpgrp();", &[Declaration(None)][..]),
            ("int setpgrp(void);", &[Declaration(Some(0))]),
            ("int setpgrp(int a, int b) { }", &[Definition(2)]),
            ("f() { (setpgrp)(1, g(2, 3)); (*setpgrp)(); }", &[Call(2), Call(0)]),
            ("f() { p->setpgrp(1); g(setpgrp); }", &[IndirectCall(1), Address]),
            (
                "f(int (*setpgrp)()) { setpgrp(); } g() { setpgrp(); }",
                &[Variable, IndirectCall(0), Call(0)],
            ),
            ("f() { setpgrp: goto setpgrp; }", &[]),
        ] {
            let code = Code::read(text.as_bytes(), "");
            for unit in [Unit::read(&code), Unit::read_cxx(&code)] {
                let roles: Vec<Role> = unit.uses("setpgrp").iter().map(|each| each.role).collect();
                assert_eq!(roles, expected, "{text}");
            }
        }
    }
}
