//! One of the table's names, and the questions that can be asked of what a source does with it.

use crate::code::Code;
use crate::facts::Facts;
use crate::lexer;
use crate::syntax::{Role, Unit, Use};
use pgrp::table::{self, Meaning, SETPGRP};
use pgrp_vocabulary::Options;

pub struct Name<'a> {
    pub code: &'a Code<'a>,
    pub facts: &'a Facts,
    options: Options,
    usual: &'static Meaning,
    pub uses: Vec<Use>,
}

#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub site: &'a Use,
    pub argument_count: usize,
    pub meaning: &'static Meaning,
}

impl Call<'_> {
    pub fn fits(&self) -> bool {
        self.argument_count == self.meaning.arguments
    }
}

impl<'a> Name<'a> {
    pub fn all(unit: &Unit<'a>, facts: &'a Facts, options: Options) -> Vec<Self> {
        let name = |usual: &'static Meaning| Self {
            code: unit.code,
            facts,
            options,
            usual,
            uses: unit.uses(usual.name),
        };
        table::names().map(name).collect()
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

    pub fn calls(&self) -> impl Iterator<Item = Call<'_>> {
        self.uses.iter().filter_map(|site| match site.role {
            Role::Call(count) => {
                Some(Call { site, argument_count: count, meaning: self.meaning(count) })
            }
            _ => None,
        })
    }

    /// Finds a `setpgrp()` or a `setpgrp(pid, 0)`. Each shed the terminal on the system that had it.
    pub fn call_for_a_session(&self) -> Option<usize> {
        let is_for_group_0 = |call: &Call| call.argument_count > 1 && call.site.ends_with_zero;
        let mut own = self.calls().filter(|call| !self.is_hosts(call.site));
        own.find(|call| call.argument_count == 0 || is_for_group_0(call)).map(|call| call.site.at)
    }

    pub fn addresses(&self) -> impl Iterator<Item = &Use> {
        self.uses.iter().filter(|each| each.role == Role::Address)
    }

    /// The program's definition, with its count of parameters.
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
        self.code.tokens[each.specifiers.clone()].contains(&word.as_bytes())
    }

    /// Whether the program, the overlay or an earlier run of ours has already chosen the symbol.
    pub fn is_bound(&self) -> bool {
        let is_labelled = |declaration: &Use| {
            declaration.label.clone().is_some_and(|label| {
                !self.is_hosts(declaration) || self.code.spelling(label).contains("pgrp_")
            })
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
        self.addresses().filter(|address| !address.is_kept_as_taking_nothing)
    }
}
