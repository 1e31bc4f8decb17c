//! One of the table's names, and the questions that can be asked of what a source does with it.

use crate::code::Code;
use crate::facts::Facts;
use crate::lexer::{self, Token, is_any};
use crate::uses::{self, Role, Use};
use pgrp::table::{self, Meaning, SETPGRP};
use pgrp_vocabulary::Options;
use std::collections::HashSet;

pub struct Name<'a> {
    pub code: &'a Code<'a>,
    pub facts: &'a Facts,
    options: Options,
    usual: &'static Meaning,
    pub uses: Vec<Use>,
}

#[derive(Clone, Copy)]
pub struct Call {
    /// The index of the name's token.
    pub at: usize,
    /// The index of the parenthesis that opens its arguments.
    pub list: usize,
    pub argument_count: usize,
    pub meaning: &'static Meaning,
}

impl Call {
    pub fn fits(&self) -> bool {
        self.argument_count == self.meaning.arguments
    }
}

impl<'a> Name<'a> {
    pub fn all(code: &'a Code<'a>, facts: &'a Facts, options: Options) -> Vec<Self> {
        let spellings: Vec<&str> = table::names().map(|usual| usual.name).collect();
        let each = table::names().zip(uses::of(code, &spellings, facts.is_cxx));
        each.map(|(usual, uses)| Self { code, facts, options, usual, uses }).collect()
    }

    pub fn spelling(&self) -> &'static str {
        self.usual.name
    }

    pub fn has_two_forms(&self) -> bool {
        table::has_two_forms(self.spelling())
    }

    /// Whether the arguments of each call choose its meaning.
    pub fn is_counted(&self) -> bool {
        self.options.dialect.is_none() && self.has_two_forms()
    }

    pub fn meaning(&self, argument_count: usize) -> &'static Meaning {
        self.options.meaning(self.usual, argument_count)
    }

    /// Whether the host's own function has this meaning. Only Linux has System V's `setpgrp`.
    pub fn host_serves(&self, meaning: &Meaning) -> bool {
        self.facts.has_job_control
            && meaning.symbol == self.usual.symbol
            && table::vendor(meaning.name).is_none()
            && (self.facts.is_linux || meaning.name != SETPGRP.name)
    }

    /// The function that has this meaning: the host's, or else ours.
    pub fn symbol(&self, meaning: &Meaning) -> &'static str {
        if self.host_serves(meaning) { meaning.name } else { self.options.symbol(meaning) }
    }

    /// A declaration that makes `spelling` stand for `meaning`.
    pub fn declare(&self, spelling: &str, meaning: &Meaning) -> String {
        let linkage = if self.facts.is_cxx { "extern \"C++\"" } else { "extern" };
        let label = [self.facts.label_prefix, self.symbol(meaning)].concat();
        format!("{linkage} int ({spelling}){} __asm__(\"{label}\");", meaning.parameters())
    }

    pub fn has(&self, test: impl Fn(Role) -> bool) -> bool {
        self.uses.iter().any(|each| test(each.role))
    }

    pub fn calls(&self) -> impl Iterator<Item = Call> {
        self.uses.iter().filter_map(|&Use { at, role, list }| match role {
            Role::Call(count) => {
                Some(Call { at, list, argument_count: count, meaning: self.meaning(count) })
            }
            _ => None,
        })
    }

    /// `setpgrp()` and `setpgrp(pid, 0)` each shed the terminal on the system that had them.
    pub fn call_for_a_session(&self) -> Option<usize> {
        let is_for_group_0 = |call: &Call| {
            let close = self.code.partner(call.list);
            self.code.near(close, -1) == b"0" && is_any(self.code.near(close, -2), &[",", ")"])
        };
        let mut own = self.calls().filter(|call| !self.code.is_in_system_header(call.at));
        own.find(|call| call.argument_count == 0 || is_for_group_0(call)).map(|call| call.at)
    }

    pub fn addresses(&self) -> impl Iterator<Item = &Use> {
        self.uses.iter().filter(|each| each.role == Role::Address)
    }

    /// With its count of parameters.
    pub fn definition(&self) -> Option<(&Use, usize)> {
        self.uses.iter().find_map(|each| match each.role {
            Role::Definition(count) => Some((each, count)),
            _ => None,
        })
    }

    pub fn declarations(&self) -> impl Iterator<Item = &Use> {
        self.uses.iter().filter(|each| matches!(each.role, Role::Declaration(_)))
    }

    pub fn is_hosts(&self, each: &Use) -> bool {
        self.code.is_in_system_header(each.at)
    }

    pub fn hosts_declarations(&self) -> impl Iterator<Item = &Use> {
        self.declarations().filter(|each| self.is_hosts(each))
    }

    pub fn own_declarations(&self) -> impl Iterator<Item = &Use> {
        self.declarations().filter(|each| !self.is_hosts(each))
    }

    pub fn has_own_declaration(&self) -> bool {
        self.own_declarations().next().is_some()
    }

    pub fn is_declared(&self) -> bool {
        self.declarations().next().is_some()
    }

    /// Whether the declaration or definition has this word among its specifiers.
    pub fn is_specified(&self, each: &Use, word: &str) -> bool {
        self.code.lead(each.at).contains(&word.as_bytes())
    }

    /// Whether the program, the overlay or an earlier run of ours has already chosen the symbol.
    pub fn is_bound(&self) -> bool {
        let is_labelled = |declaration: &Use| {
            let close = self.code.partner(declaration.list);
            let is_ours = memchr::memmem::find(self.code.near(close, 3), b"pgrp_").is_some();
            is_any(self.code.near(close, 1), &["asm", "__asm", "__asm__"])
                && (is_ours || !self.is_hosts(declaration))
        };
        self.declarations().any(is_labelled)
            || self.has_directive(&["pragma", "redefine_extname", self.spelling()])
    }

    pub fn is_undefined_as_a_macro(&self) -> bool {
        self.has_directive(&["undef", self.spelling()])
    }

    /// Whether a macro of ours by this name would meet one of the program's, or its `#undef`.
    pub fn is_taken_as_a_macro(&self) -> bool {
        self.is_undefined_as_a_macro() || self.has_directive(&["define", self.spelling()])
    }

    fn has_directive(&self, words: &[&str]) -> bool {
        self.code.directives.iter().any(|directive| lexer::starts_with(directive, words))
    }

    /// The addresses that are not put in a pointer whose parameter list is `(void)`.
    pub fn addresses_of_unknown_form(&self) -> impl Iterator<Item = &Use> {
        const LONGEST_TARGET: usize = 16;
        let code = self.code;
        let takers = code.tokens.windows(5).filter_map(|tokens| match tokens {
            [name, b")", b"(", b"void", b")"] => Some(*name),
            _ => None,
        });
        let takers_of_nothing: HashSet<Token> = takers.collect();
        self.addresses().filter(move |address| {
            let start = code.statement(address.at).max(address.at.saturating_sub(LONGEST_TARGET));
            let before = code.tokens[start..address.at].iter().rev();
            let mut target = before.take_while(|token| **token != b",");
            !target.any(|token| takers_of_nothing.contains(token))
        })
    }
}
