//! Finds the mentions of old job control, and the definitions in K&R's style.
//!
//! Braces are unreliable where every branch is read, so a name is judged by its own statement. A
//! name that may be a call is taken for one.

use super::branches::{Branches, Truth};
use super::interfaces::{Interface, Origin, Shape};
use crate::lexer::{self, Lexer, Macro, Token, is_any, is_directive, is_word};
use pgrp_vocabulary::Form;
use std::collections::HashSet;

/// How far a list of arguments is followed.
const LONGEST_LIST: usize = 64;
const TYPE_WORDS: &[&str] =
    &["extern", "static", "int", "void", "char", "short", "long", "unsigned", "struct"];

#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub line: u32,
    pub interface: Interface,
    /// Of a disputed name.
    pub form: Option<Form>,
    pub has_group_0: bool,
    pub truth: Truth,
    /// The file defines the name itself.
    pub is_own: bool,
    /// It is in the body of a macro of the same name, where it means the function.
    pub is_in_own_macro: bool,
}

/// A `#define` of an interface's name.
#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub interface: Interface,
    pub truth: Truth,
}

#[derive(Default)]
pub struct Reading {
    pub mentions: Vec<Mention>,
    pub macros: Vec<Definition>,
    /// Some function is defined in K&R's style.
    pub has_old_definition: bool,
    pub defines_main: bool,
}

pub fn read(text: &[u8]) -> Reading {
    let (reading, branches, own) = Default::default();
    let mut reader = Reader { text, reading, branches, own, line: 1, counted: 0 };
    let (mut tokens, mut place, mut is_first) = (lexer::tokens(text), Place::default(), true);
    while let Some(token) = tokens.next() {
        if is_directive(token) {
            reader.directive(token, is_first && is_guard(token, tokens.clone().next()));
        } else {
            reader.token(token, &place, &tokens);
            place.pass(token, text);
        }
        is_first = false;
    }
    let Reader { mut reading, own, .. } = reader;
    reading
        .mentions
        .iter_mut()
        .for_each(|mention| mention.is_own &= own.contains(&mention.interface));
    reading.mentions.retain(|mention| !mention.is_own || mention.form.is_some());
    reading
}

/// An `#include` that names its file.
pub struct Include {
    pub name: String,
    pub is_quoted: bool,
    pub truth: Truth,
}

pub fn includes(text: &[u8]) -> Vec<Include> {
    let (mut tokens, mut branches, mut found) =
        (lexer::tokens(text), Branches::default(), Vec::new());
    let mut is_first = true;
    while let Some(token) = tokens.next() {
        if is_directive(token) {
            branches.pass(token, is_first && is_guard(token, tokens.clone().next()));
            found.extend(Include::read(token, branches.truth()));
        }
        is_first = false;
    }
    found
}

impl Include {
    fn read(directive: Token, truth: Truth) -> Option<Self> {
        let mut words = lexer::inside(directive);
        let start = words.next().filter(|word| *word == b"include").and_then(|_| words.next())?;
        let rest = &directive[lexer::offset(directive, start)..];
        let is_quoted = rest.starts_with(b"\"");
        let inside = rest.strip_prefix(if is_quoted { b"\"" } else { b"<" })?;
        let name = inside.split(|byte| b"\">".contains(byte)).next()?;
        Some(Self { name: String::from_utf8_lossy(name).into(), is_quoted, truth })
    }
}

fn is_guard(directive: Token, next: Option<Token>) -> bool {
    let defined = next.filter(|next| is_directive(next)).and_then(Macro::defined_by);
    let words = || lexer::inside(directive).filter(|word| !is_any(word, &["(", ")"]));
    defined.is_some_and(|Macro { name, .. }| {
        words().take(2).eq([b"ifndef", name])
            || words().eq([b"if".as_slice(), b"!", b"defined", name])
    })
}

/// The interfaces that a function or macro of this name takes the place of.
fn definable(name: Token) -> impl Iterator<Item = Interface> {
    Interface::spelled(name).filter(|each| !matches!(each.shape(), Shape::Tag | Shape::Header))
}

/// What has come before a token.
#[derive(Default)]
struct Place<'a> {
    /// Empty at a statement's start.
    previous: Token<'a>,
    /// The statement so far names a type, and has no operator or value.
    is_declaring: bool,
    is_expression: bool,
    depth: usize,
    /// The macro whose body this is.
    in_macro: Option<Token<'a>>,
}

impl<'a> Place<'a> {
    fn pass(&mut self, token: Token<'a>, text: &[u8]) {
        self.previous = token;
        match token {
            b"{" => self.depth += 1,
            // A brace in the first column ends a function, however the branches have been counted.
            b"}" if text[..lexer::offset(text, token)].ends_with(b"\n") => self.depth = 0,
            b"}" => self.depth = self.depth.saturating_sub(1),
            b"=" | b"return" => self.is_expression = true,
            b"(" if !self.is_declaring => self.is_expression = true,
            _ if is_any(token, TYPE_WORDS) || token.ends_with(b"_t") => self.is_declaring = true,
            _ => {}
        }
        self.is_declaring &= !self.is_expression;
        if matches!(token, b"{" | b"}" | b";") {
            (self.previous, self.is_declaring, self.is_expression) = (b"", false, false);
        }
    }
}

/// The parentheses after a name.
struct List<'a> {
    count: usize,
    first: Token<'a>,
    is_last_0: bool,
    has_only_names: bool,
    /// What comes after them, if they close within reach.
    next: Token<'a>,
}

impl<'a> List<'a> {
    fn at(mut tokens: Lexer<'a>) -> Option<Self> {
        tokens.next().filter(|token| *token == b"(")?;
        let mut list =
            Self { count: 0, first: b"", is_last_0: false, has_only_names: true, next: b"" };
        let (mut depth, mut previous): (usize, Token) = (0, b",");
        for token in tokens.by_ref().take(LONGEST_LIST) {
            match token {
                b")" if depth == 0 => {
                    list.next = tokens.next().unwrap_or_default();
                    break;
                }
                b"(" => depth += 1,
                b")" => depth -= 1,
                b"," if depth == 0 => list.count += 1,
                _ => {}
            }
            if list.count == 0 {
                (list.count, list.first) = (1, token);
            }
            list.is_last_0 = token == b"0" && is_any(previous, &[",", ")"]);
            list.has_only_names &=
                token == b"," || (is_word(token) && previous == b"," && token != b"void");
            previous = token;
        }
        Some(list)
    }

    /// Whether a body follows, or K&R's declarations before one.
    fn is_a_definitions(&self, place: &Place) -> bool {
        let may_define = place.in_macro.is_none() && !place.is_expression;
        may_define
            && (self.next == b"{" || (is_word(self.next) && self.has_only_names && self.count > 0))
    }
}

struct Reader<'a> {
    text: &'a [u8],
    reading: Reading,
    branches: Branches,
    /// The names that the file surely defines, as functions or as macros.
    own: HashSet<Interface>,
    /// The line at the offset `counted`.
    line: u32,
    counted: usize,
}

impl<'a> Reader<'a> {
    fn directive(&mut self, directive: Token<'a>, is_guard: bool) {
        self.branches.pass(directive, is_guard);
        if let Some(Macro { name, mut body, .. }) = Macro::defined_by(directive) {
            self.define(name);
            let truth = self.branches.truth();
            self.reading
                .macros
                .extend(definable(name).map(|interface| Definition { interface, truth }));
            let mut place = Place { in_macro: Some(name), ..Place::default() };
            while let Some(token) = body.next() {
                self.token(token, &place, &body);
                place.pass(token, self.text);
            }
        } else if lexer::starts_with(directive, &["include", "<"]) {
            let path: Vec<Token> = lexer::inside(directive).skip(2).take(5).collect();
            if let [name, b".", b"h", ..] | [b"sys", b"/", name, b".", b"h"] = path[..] {
                let headers = Interface::spelled(name).filter(|each| each.shape() == Shape::Header);
                headers.for_each(|header| _ = self.add(name, header));
            }
        }
    }

    fn define(&mut self, name: Token) {
        if self.branches.truth() == Truth::Always {
            self.own.extend(definable(name));
        }
    }

    fn token(&mut self, token: Token<'a>, place: &Place, rest: &Lexer<'a>) {
        if place.depth == 0 && !place.is_expression && is_word(token) {
            self.note_a_definition(token, place, rest);
        }
        let is_path = token.starts_with(b"\"/dev/pty") && !token.starts_with(b"\"/dev/ptym/");
        for interface in Interface::spelled(if is_path { b"/dev/pty" } else { token }) {
            let is_mentioned = match interface.shape() {
                Shape::Constant | Shape::Path => true,
                Shape::Tag => {
                    is_any(place.previous, &["struct", "union"])
                        && rest.clone().next() != Some(b"{")
                }
                Shape::Header => false,
                Shape::AnyCall | Shape::Call(_) => {
                    self.function(token, interface, place, rest);
                    false
                }
            };
            if is_mentioned {
                self.add(token, interface);
            }
        }
    }

    fn note_a_definition(&mut self, name: Token, place: &Place, rest: &Lexer) {
        let Some(list) = List::at(rest.clone()).filter(|list| list.is_a_definitions(place)) else {
            return;
        };
        self.reading.defines_main |= name == b"main";
        let may_be_a_macro = name.starts_with(b"_") || !name.iter().any(u8::is_ascii_lowercase);
        let is_statement_or_method =
            is_any(name, &["if", "while", "switch", "catch"]) || place.previous == b"::";
        let is_old = list.has_only_names && (list.count > 0 || place.previous.is_empty());
        self.reading.has_old_definition |= is_old && !may_be_a_macro && !is_statement_or_method;
    }

    fn function(&mut self, name: Token<'a>, interface: Interface, place: &Place, rest: &Lexer<'a>) {
        let mut rest = rest.clone();
        // As in `(setpgrp)(0, 0)`.
        if place.previous == b"(" && rest.clone().next() == Some(b")") {
            rest.next();
        }
        let list = List::at(rest);
        if list.as_ref().is_some_and(|list| list.is_a_definitions(place)) {
            return self.define(name);
        }
        if place.is_declaring || is_any(place.previous, &[".", "->", "struct", "goto"]) {
            return;
        }
        let form = match (interface.shape(), &list) {
            (Shape::AnyCall, None) => Some(Form::Unsure),
            (Shape::AnyCall, Some(list)) => {
                Some(if list.count == 0 { Form::Sysv } else { Form::Bsd })
            }
            // With a signal's name it is X/Open's, which Linux has.
            (_, Some(list))
                if interface.origin() == Origin::Sigpause && list.first.starts_with(b"SIG") =>
            {
                return;
            }
            (Shape::Call(count), Some(list)) if count == list.count => None,
            _ => return,
        };
        let mention = self.add(name, interface);
        mention.form = form;
        mention.has_group_0 = list.is_some_and(|list| list.count == 2 && list.is_last_0);
        mention.is_in_own_macro = place.in_macro == Some(name);
        mention.is_own = !mention.is_in_own_macro;
    }

    /// `is_own` stays set only if the file turns out to define the name.
    fn add(&mut self, token: Token, interface: Interface) -> &mut Mention {
        let offset = lexer::offset(self.text, token);
        self.line += memchr::memchr_iter(b'\n', &self.text[self.counted..offset]).count() as u32;
        self.counted = offset;
        let (line, truth, mentions) =
            (self.line, self.branches.truth(), &mut self.reading.mentions);
        mentions.push(Mention {
            line,
            interface,
            form: None,
            has_group_0: false,
            truth,
            is_own: true,
            is_in_own_macro: false,
        });
        mentions.last_mut().expect("it has just been added")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_call_is_found_wherever_it_stands() {
        for (text, expected) in [
            ("} setpgrp(p, p);", &[Form::Bsd][..]),
            ("f() { VOID setpgrp(); (void) (getpgrp)(0); }", &[Form::Sysv, Form::Bsd]),
            ("#define lead() setpgrp()", &[Form::Sysv]),
            ("int group = getpgrp(), (*f)() = setpgrp;", &[Form::Sysv, Form::Unsure]),
            ("extern int getpid(), setpgrp(); pid_t getpgrp(void); int (*setpgrp)();", &[]),
            ("setpgrp(a, b) int a; { p->setpgrp(a, b); }", &[]),
        ] {
            let forms: Vec<Form> =
                read(text.as_bytes()).mentions.iter().filter_map(|each| each.form).collect();
            assert_eq!(forms, expected, "{text}");
        }
    }

    #[test]
    fn only_a_definition_without_types_is_old() {
        for (text, is_old) in [
            ("f(a) char *a; { }", true),
            ("int f(a, b) { }", true),
            ("main() { }", true),
            ("int main() { each(a, b) { } }", false),
            ("int f(int a) { } g(void) { }", false),
            ("TEST(a, b) { } __declspec(dllexport) int f(void);", false),
        ] {
            assert_eq!(read(text.as_bytes()).has_old_definition, is_old, "{text}");
        }
    }
}
