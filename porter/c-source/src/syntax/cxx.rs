//! C++, which cannot be parsed without its templates and overloads. A mention of a name is judged
//! by the statement that it is in.
//!
//! That is enough for porting, which leaves the name as it stands wherever it can, so that the
//! compiler still decides what it refers to. No rule for old C reads C++.

use super::{Role, TagMention, Use};
use crate::code::Code;
use crate::lexer::{Token, is_any, is_word};
use std::ops::Range;

/// How far a declaration's specifiers, or the target of an assignment, are looked for.
const REACH: usize = 16;

/// Where a token stands. Each `usize` is the index of another token.
#[derive(Clone, Copy, Default)]
struct Position {
    /// The innermost `(` or `[`, if that is inside the innermost brace.
    parenthesis: Option<usize>,
    /// The innermost brace, other than that of `extern "C"`.
    brace: Option<usize>,
    statement: usize,
    is_in_initializer: bool,
}

/// The brackets and statements of a text.
pub struct Outline {
    positions: Vec<Position>,
    /// For an opening bracket, the one that closes it, or else the end of the text.
    closings: Vec<usize>,
}

/// Each `struct name` and `union name`.
pub fn tags<'a>(code: &Code<'a>) -> Vec<TagMention<'a>> {
    let triples = code.tokens.windows(3).enumerate();
    let tags = triples.filter_map(|(keyword, tokens)| match *tokens {
        [b"struct" | b"union", name, next] => {
            Some(TagMention { keyword, name, has_body: next == b"{" })
        }
        _ => None,
    });
    tags.collect()
}

impl Outline {
    pub fn read(code: &Code) -> Self {
        let count = code.tokens.len();
        let mut outline =
            Self { positions: Vec::with_capacity(count), closings: vec![count; count] };
        let mut here = Position::default();
        for (at, &token) in code.tokens.iter().enumerate() {
            outline.positions.push(here);
            let is_linkage = || matches!(code.tokens[..at], [.., b"extern", [b'"', ..]]);
            match token {
                b"(" | b"[" => here.parenthesis = Some(at),
                b"{" if !is_linkage() => (here.parenthesis, here.brace) = (None, Some(at)),
                b")" | b"]" | b"}" => {
                    if let Some(opening) = if token == b"}" { here.brace } else { here.parenthesis }
                    {
                        outline.closings[opening] = at;
                        here = outline.positions[opening];
                    }
                }
                b"=" | b"," if here.parenthesis.is_none() => here.is_in_initializer = token == b"=",
                _ => {}
            }
            if matches!(token, b"{" | b"}" | b";") {
                (here.statement, here.is_in_initializer) = (at + 1, false);
            }
        }
        outline
    }

    pub fn uses(&self, code: &Code, name: Token) -> Vec<Use> {
        let (mut uses, mut hidden_until) = (Vec::new(), 0);
        for at in code.mentions(name) {
            let mention = Mention { code, outline: self, at, is_hidden: at < hidden_until };
            let found = mention.classify();
            if found.as_ref().is_some_and(|it| it.role == Role::Variable) && !mention.is_hidden {
                hidden_until = mention.end_of_scope();
            }
            uses.extend(found);
        }
        see_through_namespaces(code, &mut uses);
        uses
    }
}

/// `os::setpgrp(...)` is the C function, by way of a `using`, unless the source has another.
fn see_through_namespaces(code: &Code, uses: &mut [Use]) {
    if uses.iter().any(|each| matches!(each.role, Role::Method(_) | Role::Variable)) {
        return;
    }
    for each in uses {
        if let (Role::IndirectCall(count), [.., b"::"]) = (each.role, &code.tokens[..each.at]) {
            each.role = Role::Call(count);
        }
    }
}

/// Whether a word can be the name of a type, as opposed to one that introduces an expression.
fn may_be_type(token: Token) -> bool {
    #[rustfmt::skip]
    const INTRODUCERS: &[&str] = &[
        "return", "else", "do", "case", "sizeof", "if", "while", "for", "switch", "throw", "delete",
        "new", "co_return", "__extension__", "not", "and", "or",
    ];
    is_word(token) && !is_any(token, INTRODUCERS)
}

/// Whether a body starts with this token, which follows a list of parameters.
fn starts_body(token: Token) -> bool {
    let is_annotation = token.starts_with(b"__") || is_any(token, &["asm", "throw", "noexcept"]);
    token == b"{" || (is_word(token) && !is_annotation)
}

struct Mention<'a> {
    code: &'a Code<'a>,
    outline: &'a Outline,
    at: usize,
    /// Whether a variable of this name is in scope.
    is_hidden: bool,
}

impl<'a> Mention<'a> {
    fn before(&self) -> &'a [Token<'a>] {
        &self.code.tokens[..self.at]
    }

    fn after(&self) -> &'a [Token<'a>] {
        &self.code.tokens[self.at + 1..]
    }

    fn position(&self) -> Position {
        self.outline.positions[self.at]
    }

    /// The brackets that open at a token, and what is between them.
    fn group(&self, opening: usize) -> Range<usize> {
        opening..self.code.tokens.len().min(self.outline.closings[opening] + 1)
    }

    fn classify(&self) -> Option<Use> {
        let (next, after_parenthesis) = (self.at + 1, self.at + 2);
        match (self.before(), self.after()) {
            (_, [b"(", ..]) if self.is_member() => Some(self.call(next)),
            _ if self.is_member() || self.is_label_or_tag() => None,
            (_, [b"(", ..]) => self.declaration(self.at, next).or_else(|| Some(self.call(next))),
            ([.., b"("], [b")", b"(", ..]) => (self.declaration(self.at - 1, after_parenthesis))
                .or_else(|| Some(self.call(after_parenthesis))),
            _ if self.declares_variable() => Some(Use::new(self.at, Role::Variable)),
            ([.., b"(", b"*"], [b")", b"(", ..]) => Some(self.call(after_parenthesis)),
            _ => (!self.is_hidden).then(|| self.address()),
        }
    }

    fn is_member(&self) -> bool {
        match self.before() {
            [.., b"." | b"->"] => true,
            [.., scope, b"::"] => may_be_type(scope) || matches!(*scope, b">" | b">>"),
            _ => false,
        }
    }

    /// Whether it is a name of a kind that never refers to a function.
    fn is_label_or_tag(&self) -> bool {
        let opening = self.position().parenthesis.map(|at| &self.code.tokens[..at]);
        match (self.before(), self.after()) {
            ([.., b"goto" | b"struct" | b"union" | b"enum"], _) | ([.., b","], [b":", ..]) => true,
            (_, [b":", ..]) => self.at == self.position().statement,
            _ => matches!(opening, Some([.., b"__builtin_offsetof"])),
        }
    }

    fn declares_variable(&self) -> bool {
        match self.before() {
            [.., b"sizeof" | b"typeof" | b"__typeof" | b"__typeof__" | b"decltype", b"("] => false,
            [.., previous] if may_be_type(previous) => true,
            _ => self.is_in_declaration(),
        }
    }

    /// Whether it is among the specifiers and declarators of a declaration.
    fn is_in_declaration(&self) -> bool {
        let position = self.position();
        let starts_with_type = match self.code.tokens[position.statement..] {
            [first, b"(", b"*", _, b")", b"(", ..] | [first, b"*", ..] => may_be_type(first),
            [first, second, ..] if is_word(second) => may_be_type(first),
            [first, ..] => is_any(first, &["extern", "int", "void"]),
            [] => false,
        };
        !position.is_in_initializer && (position.brace.is_none() || starts_with_type)
    }

    fn count(&self, list: Range<usize>) -> usize {
        let is_own_comma = |&at: &usize| {
            self.code.tokens[at] == b","
                && self.outline.positions[at].parenthesis == Some(list.start)
        };
        match self.code.tokens[list.clone()] {
            [_, b")"] | [_, b"void", b")"] => 0,
            _ => list.clone().filter(is_own_comma).count() + 1,
        }
    }

    fn call(&self, opening: usize) -> Use {
        let list = self.group(opening);
        let role = if self.is_member() || self.is_hidden { Role::IndirectCall } else { Role::Call };
        let ends_with_zero =
            matches!(self.code.tokens[list.clone()], [.., b"," | b")", b"0", b")"]);
        Use { list: list.clone(), ends_with_zero, ..Use::new(self.at, role(self.count(list))) }
    }

    /// Reads it as a function's declarator that starts at `start`. `None` if it is a call.
    fn declaration(&self, start: usize, opening: usize) -> Option<Use> {
        let position = self.outline.positions[start];
        if position.parenthesis.is_some() || !self.is_in_declaration() {
            return None;
        }
        let specifiers = position.statement..start.min(position.statement + REACH);
        let is_extern = self.code.tokens[specifiers.clone()].contains(&&b"extern"[..]);
        let (list, is_at_file_scope) = (self.group(opening), position.brace.is_none());
        let count = self.count(list.clone());
        let role = match self.code.tokens[list.clone()] {
            _ if !is_at_file_scope && !is_extern => Role::Method(count),
            _ if is_at_file_scope && starts_body(self.code.token(list.end)) => {
                Role::Definition(count)
            }
            [b"(", b")"] => Role::Declaration(None),
            _ => Role::Declaration(Some(count)),
        };
        let label = match self.code.tokens[list.end..] {
            [b"asm" | b"__asm" | b"__asm__", b"(", ..] => {
                Some(list.end..self.group(list.end + 1).end)
            }
            _ => None,
        };
        Some(Use { list, specifiers, label, is_at_file_scope, ..Use::new(self.at, role) })
    }

    fn address(&self) -> Use {
        let statement =
            &self.before()[self.position().statement.max(self.at.saturating_sub(REACH))..];
        let target = statement.rsplit(|token| *token == b",").next().unwrap_or_default();
        let takes_nothing = |tokens: &[Token]| matches!(tokens, [name, b")", b"(", b"void", b")"] if target.contains(name));
        let is_kept_as_taking_nothing = self.before().windows(5).any(takes_nothing);
        Use { is_kept_as_taking_nothing, ..Use::new(self.at, Role::Address) }
    }

    /// Where the variable that is declared here goes out of scope.
    fn end_of_scope(&self) -> usize {
        let (tokens, position) = (&self.code.tokens, self.position());
        // The parentheses in `(*name)` are not a list of parameters.
        let list = match position.parenthesis {
            Some(own) if self.code.token(own + 1) == b"*" => {
                self.outline.positions[own].parenthesis
            }
            other => other,
        };
        let block = match list.map(|opening| self.group(opening).end) {
            None => position.brace,
            Some(end) if starts_body(self.code.token(end)) => {
                (end..tokens.len()).find(|&at| tokens[at] == b"{")
            }
            Some(end) => return end,
        };
        block.map_or(tokens.len(), |opening| self.group(opening).end)
    }
}

#[cfg(test)]
mod tests {
    use super::Role::*;
    use super::*;

    fn roles(text: &str) -> Vec<Role> {
        let code = Code::read(text.as_bytes(), "");
        Outline::read(&code).uses(&code, b"setpgrp").iter().map(|each| each.role).collect()
    }

    #[test]
    fn a_qualified_call_is_the_c_function_unless_there_is_a_method() {
        let call = "int f() { return os::setpgrp(1, 2); }";
        assert_eq!(roles(&format!("namespace os {{ using ::setpgrp; }} {call}")), [Call(2)]);
        let own = format!("struct os {{ static int setpgrp(int, int); }}; {call}");
        assert_eq!(roles(&own), [Method(2), IndirectCall(2)]);
    }
}
