//! The declarations of a preprocessed source: each name, and the tokens that give its type.
//!
//! This follows C's grammar for declarations and steps over all else. What it cannot follow, it
//! leaves out, so that no rule touches it.

use crate::code::Code;
use crate::lexer::{Token, is_any, is_word};
use std::collections::HashMap;
use std::ops::Range;

const STORAGE: &[&str] =
    &["extern", "static", "typedef", "register", "auto", "__thread", "_Thread_local"];
#[rustfmt::skip]
const QUALIFIERS: &[&str] = &[
    "const", "volatile", "inline", "__const", "__volatile", "__volatile__", "__inline", "__inline__",
    "__restrict", "__restrict__", "__extension__", "_Noreturn", "_Atomic", "_Nonnull", "_Nullable",
];
#[rustfmt::skip]
const TYPES: &[&str] = &[
    "void", "char", "short", "int", "long", "float", "double", "signed", "unsigned", "_Bool",
    "_Complex", "__signed__", "__int128", "__builtin_va_list", "__auto_type", "__float128",
];
/// Each is followed by parentheses.
const ANNOTATIONS: &[&str] =
    &["__attribute__", "__attribute", "__asm__", "__asm", "asm", "_Alignas"];
const STATEMENTS: &[&str] =
    &["if", "else", "for", "while", "do", "switch", "case", "return", "goto", "break", "continue"];
const TYPE_OPERATORS: &[&str] = &["typeof", "__typeof", "__typeof__"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// `list` is the parenthesis that opens its parameters, and `body` the brace that opens its body.
    Function {
        list: usize,
        body: Option<usize>,
    },
    Variable,
    Type,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scope {
    File,
    /// Between a K&R definition's list and its body.
    Parameter,
    Block,
}

#[derive(Clone, Debug)]
pub struct Declaration<'a> {
    pub name: Token<'a>,
    /// The index of the name's token.
    pub at: usize,
    pub specifiers: Range<usize>,
    /// Without attributes or an initialiser.
    pub declarator: Range<usize>,
    /// With any attributes.
    pub initialiser: Range<usize>,
    pub kind: Kind,
    pub scope: Scope,
    /// The index of `static` or its like.
    pub storage: Option<usize>,
    pub is_hosts: bool,
    /// The start of the declaration or definition at file scope that holds it.
    pub outermost: usize,
}

impl Declaration<'_> {
    pub fn is_function(&self) -> bool {
        matches!(self.kind, Kind::Function { .. })
    }

    pub fn body(&self) -> Option<usize> {
        if let Kind::Function { body, .. } = self.kind { body } else { None }
    }

    pub fn list(&self) -> Option<usize> {
        if let Kind::Function { list, .. } = self.kind { Some(list) } else { None }
    }
}

/// A function with its body.
pub struct Definition<'a> {
    code: &'a Code<'a>,
    pub declaration: &'a Declaration<'a>,
    /// The parenthesis that opens its parameters.
    pub list: usize,
    /// The brace that opens its body.
    pub body: usize,
}

impl<'a> Definition<'a> {
    pub fn last_parameter(&self) -> Token<'a> {
        self.code.near(self.code.partner(self.list), -1)
    }

    pub fn tokens_of_body(&self) -> Range<usize> {
        self.body..self.code.partner(self.body)
    }

    pub fn mentions_in_body(&self, name: Token) -> Vec<usize> {
        self.tokens_of_body().filter(|&at| self.code.tokens[at] == name).collect()
    }
}

/// A name that is followed by arguments, in the program's own code.
pub struct Call {
    pub at: usize,
    pub argument_count: usize,
}

pub struct Declarations<'a> {
    pub code: &'a Code<'a>,
    /// In the order of the text.
    pub all: Vec<Declaration<'a>>,
    by_name: HashMap<Token<'a>, Vec<usize>>,
    calls: HashMap<Token<'a>, Vec<Call>>,
    /// Where each declaration or definition at file scope starts.
    starts: Vec<usize>,
}

impl<'a> Declarations<'a> {
    pub fn read(code: &'a Code<'a>) -> Self {
        let (all, by_name, calls, starts) = Default::default();
        let mut found = Self { code, all, by_name, calls, starts };
        let mut at = 0;
        while at < code.tokens.len() {
            found.starts.push(at);
            at = found.declaration(at, Scope::File).max(at + 1);
        }
        for at in
            code.own_tokens().filter(|&at| code.near(at, 1) == b"(" && is_word(code.tokens[at]))
        {
            if code.brace(at).is_some() && !found.declares_at(at) && !code.is_member(at) {
                let call = Call { at, argument_count: code.argument_count(at + 1) };
                found.calls.entry(code.tokens[at]).or_default().push(call);
            }
        }
        found
    }

    pub fn named(
        &self,
        name: &[u8],
    ) -> impl Iterator<Item = &Declaration<'a>> + Clone + use<'_, 'a> {
        self.by_name.get(name).into_iter().flatten().map(|&index| &self.all[index])
    }

    /// The first declaration of each name.
    pub fn firsts(&self) -> impl Iterator<Item = &Declaration<'a>> {
        self.all
            .iter()
            .filter(|each| self.named(each.name).next().is_some_and(|first| first.at == each.at))
    }

    /// The program's declarations of `name` that the whole file, or the linker, sees.
    pub fn own(&self, name: &[u8]) -> impl Iterator<Item = &Declaration<'a>> + Clone + use<'_, 'a> {
        self.named(name).filter(|each| {
            let is_linked =
                each.scope == Scope::Block && (each.is_function() || self.is(each, "extern"));
            !each.is_hosts && (each.scope == Scope::File || is_linked)
        })
    }

    pub fn hosts(
        &self,
        name: &[u8],
    ) -> impl Iterator<Item = &Declaration<'a>> + Clone + use<'_, 'a> {
        self.named(name).filter(|each| each.is_hosts && each.scope == Scope::File)
    }

    /// The functions that the program defines here.
    pub fn definitions(&self) -> impl Iterator<Item = Definition<'_>> {
        self.all.iter().filter(|each| !each.is_hosts).filter_map(|declaration| {
            let (list, body) = (declaration.list()?, declaration.body()?);
            Some(Definition { code: self.code, declaration, list, body })
        })
    }

    pub fn defines_function(&self, name: &[u8]) -> bool {
        self.own(name).any(|own| own.body().is_some())
    }

    /// Whether the program defines it here, for the linker to see.
    pub fn exports_function(&self, name: &[u8]) -> bool {
        self.defines_function(name) && !self.own(name).any(|own| self.is(own, "static"))
    }

    pub fn calls(&self, name: &[u8]) -> &[Call] {
        self.calls.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn declares_at(&self, at: usize) -> bool {
        self.all.binary_search_by_key(&at, |each| each.at).is_ok()
    }

    /// The declarations whose names are among these tokens.
    pub fn within(&self, tokens: Range<usize>) -> &[Declaration<'a>] {
        let before = |end| self.all.partition_point(|each| each.at < end);
        &self.all[before(tokens.start)..before(tokens.end.max(tokens.start))]
    }

    /// The start of what holds `at` at file scope.
    pub fn outermost(&self, at: usize) -> usize {
        self.starts[..self.starts.partition_point(|&start| start <= at)]
            .last()
            .copied()
            .unwrap_or(0)
    }

    /// The start of what follows that.
    pub fn after_outermost(&self, at: usize) -> usize {
        self.starts
            .get(self.starts.partition_point(|&start| start <= at))
            .copied()
            .unwrap_or(self.code.tokens.len())
    }

    /// The declaration whose initialiser holds `at`.
    pub fn initialised_by(&self, at: usize) -> Option<&Declaration<'a>> {
        self.within(0..at).last().filter(|each| each.initialiser.contains(&at))
    }

    pub fn is(&self, declaration: &Declaration, storage: &str) -> bool {
        declaration.storage.is_some_and(|at| self.code.tokens[at] == storage.as_bytes())
    }

    /// The declaration as one line, without its storage class and the tokens `left_out`.
    pub fn spelling(&self, declaration: &Declaration, left_out: Range<usize>) -> String {
        let tokens = declaration.specifiers.clone().chain(declaration.declarator.clone());
        let kept = tokens.filter(|at| Some(*at) != declaration.storage && !left_out.contains(at));
        kept.map(|at| self.code.spelling(at..at + 1)).collect::<Vec<_>>().join(" ")
    }

    /// The type of a variable, or the one that a function returns, in one spelling for each type.
    pub fn type_of(&self, declaration: &Declaration) -> String {
        const DEEPEST: usize = 16;
        let (mut declaration, mut derived) = (declaration, String::new());
        for _ in 0..DEEPEST {
            let words = self.type_words(declaration);
            derived = self.derivation(declaration) + &derived;
            let is_earlier_type =
                |each: &&Declaration| each.kind == Kind::Type && each.at < declaration.at;
            match words
                .first()
                .and_then(|word| self.named(word.as_bytes()).next().filter(is_earlier_type))
            {
                Some(named) if words.len() == 1 => declaration = named,
                _ => return words.join(" ") + &derived,
            }
        }
        derived
    }

    /// In order, and without `int`, which old code leaves out.
    fn type_words(&self, declaration: &Declaration) -> Vec<String> {
        let (mut words, mut at) = (Vec::new(), declaration.specifiers.start);
        while at < declaration.specifiers.end && words.len() < 8 {
            let token = self.code.tokens[at];
            let is_left_out = is_any(token, STORAGE)
                || is_any(token, ANNOTATIONS)
                || is_any(token, &["int", "signed"]);
            if is_word(token) && !is_left_out && (token == b"const" || !is_any(token, QUALIFIERS)) {
                words.push(String::from_utf8_lossy(token).into_owned());
            }
            at = self.code.past(at);
        }
        words.sort();
        words
    }

    /// The declarator's stars and brackets, without its name or a function's own parameters.
    fn derivation(&self, declaration: &Declaration) -> String {
        let own_list = declaration.list().map_or(0..0, |list| list..self.code.partner(list) + 1);
        let before = declaration.declarator.start..declaration.at;
        let after = own_list.end.max(declaration.at + 1)..declaration.declarator.end;
        let marks = before
            .chain(after.take(1))
            .map(|at| self.code.tokens[at])
            .filter(|token| !is_word(token));
        marks.take(16).map(String::from_utf8_lossy).collect()
    }

    /// `inline` was once a name like any other. The keyword has more of the declaration after it.
    pub fn is_qualifier(&self, at: usize) -> bool {
        let (token, next) = (self.code.near(at, 0), self.code.near(at, 1));
        is_any(token, QUALIFIERS)
            && (token != b"inline" || is_word(next) || is_any(next, &["*", "("]))
    }

    fn is_type_name(&self, token: Token) -> bool {
        self.by_name
            .get(token)
            .and_then(|all| all.last())
            .is_some_and(|&last| self.all[last].kind == Kind::Type)
    }

    fn starts_a_declaration(&self, at: usize) -> bool {
        let (token, next) = (self.code.near(at, 0), self.code.near(at, 1));
        let is_keyword =
            [STORAGE, TYPES, TYPE_OPERATORS, &["struct", "union", "enum", "const", "volatile"]];
        is_keyword.iter().any(|words| is_any(token, words))
            || (self.is_type_name(token) && (is_word(next) || is_any(next, &["*", "("])))
    }

    /// Returns their end, and the storage class.
    fn specifiers(&self, mut at: usize) -> (usize, Option<usize>) {
        let (mut storage, mut has_type) = (None, false);
        loop {
            let token = self.code.near(at, 0);
            if is_any(token, STORAGE) {
                storage = storage.or(Some(at));
            } else if is_any(token, ANNOTATIONS) || is_any(token, TYPE_OPERATORS) {
                has_type |= is_any(token, TYPE_OPERATORS);
                at = self.code.past(at + 1) - 1;
            } else if is_any(token, &["struct", "union", "enum"]) {
                at = self.past_tag_and_members(at + 1) - 1;
                has_type = true;
            } else if is_any(token, TYPES)
                || (!has_type && (self.is_type_name(token) || token.starts_with(b"_Float")))
            {
                has_type = true;
            } else if !self.is_qualifier(at) {
                return (at, storage);
            }
            at += 1;
        }
    }

    /// Either may be missing after `struct`, `union` or `enum`.
    fn past_tag_and_members(&self, start: usize) -> usize {
        let mut at = self.past_annotations(start);
        if is_word(self.code.near(at, 0)) {
            at += 1;
        }
        if self.code.near(at, 0) == b"{" { self.code.past(at) } else { at }
    }

    fn past_annotations(&self, mut at: usize) -> usize {
        while is_any(self.code.near(at, 0), ANNOTATIONS) {
            at = self.code.past(at + 1);
        }
        at
    }

    /// Returns the name's index, the parameters of a function, and the declarator's end.
    fn declarator(&self, start: usize) -> Option<(usize, Option<usize>, usize)> {
        let (code, mut name, mut depth) = (self.code, start, 0);
        loop {
            name = self.past_annotations(name);
            match code.near(name, 0) {
                b"(" => depth += 1,
                b"*" => {}
                b"restrict" if is_word(code.near(name, 1)) => {}
                _ if self.is_qualifier(name) => {}
                token if is_word(token) && !is_any(token, STATEMENTS) => break,
                _ => return None,
            }
            name += 1;
        }
        let list = match [-1, 1, 2].map(|distance| code.near(name, distance)) {
            [_, b"(", _] => Some(name + 1),
            [b"(", b")", b"("] => Some(name + 2),
            _ => None,
        };
        let mut end = name + 1;
        loop {
            match code.near(end, 0) {
                b"(" | b"[" => end = self.code.past(end),
                b")" if depth > 0 => (end, depth) = (end + 1, depth - 1),
                _ => return (end <= code.tokens.len()).then_some((name, list, end)),
            }
        }
    }

    /// Records the one that starts at `start`, and returns its end.
    fn declaration(&mut self, start: usize, scope: Scope) -> usize {
        let code = self.code;
        let (mut at, storage) = self.specifiers(start);
        let specifiers = start..at;
        while let Some((name, list, end)) = self.declarator(at) {
            let is_type = storage.is_some_and(|storage| code.tokens[storage] == b"typedef");
            let function = list
                .filter(|_| scope != Scope::Parameter)
                .map(|list| Kind::Function { list, body: None });
            self.by_name.entry(code.tokens[name]).or_default().push(self.all.len());
            self.all.push(Declaration {
                name: code.tokens[name],
                at: name,
                specifiers: specifiers.clone(),
                declarator: at..end,
                initialiser: end..end,
                kind: if is_type { Kind::Type } else { function.unwrap_or(Kind::Variable) },
                scope,
                storage,
                is_hosts: code.is_in_system_header(name),
                outermost: self.outermost(name),
            });
            at = self.past_annotations(end);
            if let Some(list) = list.filter(|_| scope == Scope::File && !is_type)
                && (code.near(at, 0) == b"{" || self.starts_a_declaration(at))
            {
                return self.definition(list, at);
            }
            while at < code.tokens.len() && !is_any(code.tokens[at], &[",", ";", "}", ")"]) {
                at = self.code.past(at);
            }
            self.all.last_mut().into_iter().for_each(|last| last.initialiser.end = at);
            if code.near(at, 0) != b"," {
                break;
            }
            at += 1;
        }
        if code.near(at, 0) == b";" { at + 1 } else { at }
    }

    /// The rest of the function that has just been recorded.
    fn definition(&mut self, list: usize, mut at: usize) -> usize {
        let (code, index) = (self.code, self.all.len() - 1);
        while self.starts_a_declaration(at) {
            at = self.declaration(at, Scope::Parameter).max(at + 1);
        }
        if code.near(at, 0) != b"{" {
            return at;
        }
        self.all[index].kind = Kind::Function { list, body: Some(at) };
        let end = self.code.past(at).min(code.tokens.len());
        while at < end {
            let is_start =
                is_any(code.near(at, -1), &["{", "}", ";"]) && self.starts_a_declaration(at);
            at = if is_start { self.declaration(at, Scope::Block).max(at + 1) } else { at + 1 };
        }
        at.max(end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listed(text: &str) -> Vec<String> {
        let code = Code::read(text.as_bytes());
        let found = Declarations::read(&code);
        let describe = |each: &Declaration| {
            format!("{} {:?} {}", each.name.escape_ascii(), each.scope, found.type_of(each))
        };
        found.all.iter().map(describe).collect()
    }

    #[test]
    fn each_name_has_its_scope_and_type() {
        let text = "typedef long int t; extern t a, *b(); f(p) register char *p; { unsigned q = g(1, 2), r; s = 1; }";
        let expected = [
            "t File long",
            "a File long",
            "b File long*",
            "f File ",
            "p Parameter char*",
            "q Block unsigned",
            "r Block unsigned",
        ];
        assert_eq!(listed(text), expected);
    }

    #[test]
    fn inline_may_be_a_name_and_a_statement_is_none() {
        assert_eq!(listed("f(inline) char *inline; { }"), ["f File ", "inline Parameter char*"]);
        assert_eq!(listed("} while (1) { } if (0) { }"), [""; 0]);
    }

    #[test]
    fn members_and_attributes_declare_nothing() {
        let text =
            "struct s { int m; } v; extern int (*signal(int, int (*)()))() __attribute__((x));";
        assert_eq!(listed(text), ["v File s struct", "signal File (*)"]);
    }
}
