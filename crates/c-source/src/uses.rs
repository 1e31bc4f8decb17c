//! Tells what each mention of a name is: a call, a declaration, a member, a variable, an address.
//!
//! This is not a C parser and need not be one: `pgrp cc` leaves a name as it stands wherever it can,
//! so that the compiler still decides what the name refers to.

use crate::code::Code;
use crate::lexer::{Token, is_any, is_word};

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
    Variable,
    Address,
}

#[derive(Clone, Copy)]
pub struct Use {
    /// The index of the name's token.
    pub at: usize,
    pub role: Role,
    /// The index of the parenthesis that opens its list, or else `at`.
    pub list: usize,
}

/// A word that can be a type's name, as opposed to one that introduces an expression.
fn is_type_like(token: Token) -> bool {
    const INTRODUCERS: &[&str] = &[
        "return",
        "else",
        "do",
        "case",
        "sizeof",
        "if",
        "while",
        "for",
        "switch",
        "throw",
        "delete",
        "new",
        "co_return",
        "__extension__",
        "not",
        "and",
        "or",
    ];
    is_word(token) && !is_any(token, INTRODUCERS)
}

/// The uses of each of `names`, in order.
pub fn of(code: &Code, names: &[&str], is_cxx: bool) -> Vec<Vec<Use>> {
    let mut all = vec![Vec::new(); names.len()];
    let mut hidden_until = vec![0; names.len()];
    for (at, token) in code.tokens.iter().enumerate().filter(|(_, token)| token.len() > 3) {
        if let Some(name) = names.iter().position(|name| name.as_bytes() == *token) {
            all[name].extend(Reader { code, at, is_cxx }.classify(&mut hidden_until[name]));
        }
    }
    all.iter_mut().for_each(|uses| see_through_namespaces(code, uses));
    all
}

/// `os::setpgrp(...)` is the C function, by way of a `using`, unless the source has another.
fn see_through_namespaces(code: &Code, uses: &mut [Use]) {
    if uses.iter().any(|each| matches!(each.role, Role::Method(_) | Role::Variable)) {
        return;
    }
    for each in uses {
        if let (Role::IndirectCall(count), b"::") = (each.role, code.near(each.at, -1)) {
            each.role = Role::Call(count);
        }
    }
}

struct Reader<'a> {
    code: &'a Code<'a>,
    at: usize,
    is_cxx: bool,
}

impl Reader<'_> {
    /// A variable of this name hides the function up to the token `hidden_until`.
    fn classify(&self, hidden_until: &mut usize) -> Option<Use> {
        let (code, at) = (self.code, self.at);
        let near = [-2, -1, 1, 2].map(|distance| code.near(at, distance));
        let [before, previous, ..] = near;
        let is_member =
            code.is_member(at) || (previous == b"::" && (is_type_like(before) || before == b">"));
        let is_hidden = at < *hidden_until;
        let call = |list| match is_member || is_hidden {
            true => Role::IndirectCall(code.argument_count(list)),
            false => Role::Call(code.argument_count(list)),
        };
        let is_operand = previous == b"("
            && is_any(before, &["sizeof", "typeof", "__typeof", "__typeof__", "decltype"]);
        let is_offset =
            code.parenthesis(at).is_some_and(|open| code.near(open, -1).ends_with(b"offsetof"));
        let (role, list) = match near {
            [.., b"(", _] if is_member => (call(at + 1), at + 1),
            _ if is_member || is_any(previous, &["goto", "struct", "union", "enum"]) => {
                return None;
            }
            [.., b"(", _] => (self.declaration(at, at + 1).unwrap_or(call(at + 1)), at + 1),
            [_, b"(", b")", b"("] => {
                (self.declaration(at - 1, at + 2).unwrap_or(call(at + 2)), at + 2)
            }
            // A label, or a member's name.
            [.., b":", _] if at == code.statement(at) || previous == b"," => return None,
            _ if is_offset => return None,
            _ if !is_operand && (self.is_declaring() || is_type_like(previous)) => {
                if !is_hidden {
                    *hidden_until = self.end_of_scope();
                }
                (Role::Variable, at)
            }
            [b"(", b"*", b")", b"("] => (call(at + 2), at + 2),
            _ if is_hidden => return None,
            _ => (Role::Address, at),
        };
        Some(Use { at, role, list })
    }

    /// Whether we are among the specifiers and declarators of a declaration.
    fn is_declaring(&self) -> bool {
        let code = self.code;
        let start = code.statement(self.at);
        let starts_with_type = match [0, 1, 2, 4, 5].map(|distance| code.near(start, distance)) {
            [first, b"(", b"*", b")", b"("] => is_type_like(first),
            [first, second, ..] if is_word(second) || second == b"*" => is_type_like(first),
            [first, ..] => is_any(first, &["extern", "int", "void"]),
        };
        !code.in_initializer(self.at) && (code.brace(self.at).is_none() || starts_with_type)
    }

    /// The declarator starts at `start`, and its list opens at `list`. `None` for a call.
    fn declaration(&self, start: usize, list: usize) -> Option<Role> {
        let (code, count) = (self.code, self.code.argument_count(list));
        if code.parenthesis(start).is_some() || !self.is_declaring() {
            return None;
        }
        let has_body = starts_a_body(code.near(code.partner(list), 1));
        let is_nested = code.brace(start).is_some();
        let is_extern = code.lead(start).contains(&&b"extern"[..]);
        let first = code.near(list, 1);
        let is_typed = count == 0
            || first.ends_with(b"_t")
            || is_any(first, &["int", "long", "short", "unsigned", "signed", "const", "register"])
            || is_word(code.near(list, 2));
        Some(match () {
            _ if is_nested && self.is_cxx && !is_extern => Role::Method(count),
            // `VOID setpgrp(0, pid)`, where a macro hides a cast.
            _ if is_nested && !is_extern && !is_typed => return None,
            _ if has_body && !is_nested => Role::Definition(count),
            _ => Role::Declaration((first != b")").then_some(count)),
        })
    }

    /// Where the variable that is declared here goes out of scope.
    fn end_of_scope(&self) -> usize {
        let code = self.code;
        // The pointer's own parentheses are not a list of parameters.
        let is_wrapped = |&open: &usize| code.near(open, 1) == b"*";
        let mut list = code.parenthesis(self.at);
        if let Some(own) = list.filter(is_wrapped) {
            list = code.parenthesis(own);
        }
        let block = match list.map(|open| code.partner(open)) {
            None => code.brace(self.at),
            Some(close) if !starts_a_body(code.near(close, 1)) => return close,
            Some(close) => (close..code.tokens.len()).find(|&at| code.tokens[at] == b"{"),
        };
        block.map_or(code.tokens.len(), |open| code.partner(open))
    }
}

/// Whether this token, after a list of parameters, starts a body or K&R's declarations before one.
fn starts_a_body(token: Token) -> bool {
    token == b"{"
        || (is_word(token)
            && !token.starts_with(b"__")
            && !is_any(token, &["asm", "throw", "noexcept"]))
}

#[cfg(test)]
mod tests {
    use super::Role::*;
    use super::*;

    fn roles(text: &str, is_cxx: bool) -> Vec<Role> {
        let uses = of(&Code::read(text.as_bytes()), &["setpgrp"], is_cxx);
        uses[0].iter().map(|each| each.role).collect()
    }

    #[test]
    fn each_mention_has_its_role() {
        for (text, expected) in [
            ("int getpid(), setpgrp();", &[Declaration(None)][..]),
            ("int setpgrp(void);", &[Declaration(Some(0))]),
            ("setpgrp(a, b) int a; { }", &[Definition(2)]),
            ("f() { (setpgrp)(1, g(2, 3)); (*setpgrp)(); }", &[Call(2), Call(0)]),
            ("f() { p->setpgrp(1); g(setpgrp); }", &[IndirectCall(1), Address]),
            (
                "f(int (*setpgrp)()) { setpgrp(); } g() { setpgrp(); }",
                &[Variable, IndirectCall(0), Call(0)],
            ),
            ("f() { setpgrp: goto setpgrp; }", &[]),
        ] {
            assert_eq!(roles(text, false), expected, "{text}");
        }
    }

    #[test]
    fn a_qualified_call_is_the_c_function_unless_there_is_a_method() {
        let call = "int f() { return os::setpgrp(1, 2); }";
        assert_eq!(roles(&format!("namespace os {{ using ::setpgrp; }} {call}"), true), [Call(2)]);
        let own = format!("struct os {{ static int setpgrp(int, int); }}; {call}");
        assert_eq!(roles(&own, true), [Method(2), IndirectCall(2)]);
    }
}
