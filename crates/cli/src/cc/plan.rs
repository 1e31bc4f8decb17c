//! Decides what one preprocessed source needs.
//!
//! For a name that needs us, the plan hides every declaration of the function, and puts one of
//! ours first, with a label that binds it to the meaning. Calls, members and variables keep their
//! spelling, so the compiler still resolves each one.

use super::facts::Facts;
use crate::c::Code;
use crate::c::lexer::{self, Token, among};
use crate::c::uses::{self, Role, Use};
use crate::dialect;
use crate::options::Options;
use pgrp::table::{self, Meaning, SETPGRP};
use std::collections::HashSet;
use std::ops::Range;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// The source means what the host does.
    #[default]
    Nothing,
    /// So it does if the plain compiler takes it, but its declarations may be in the way.
    IfRejected,
    /// The host's declarations are right, and only the symbols differ.
    Symbols,
    Edits,
}

#[derive(Default)]
pub struct Plan {
    pub need: Need,
    /// Each with the index of the token that it is about.
    pub warnings: Vec<(usize, String)>,
    pub prelude: String,
    pub edits: Vec<(Range<usize>, String)>,
}

impl Plan {
    pub fn new(code: &Code, facts: &Facts, options: Options) -> Self {
        let names: Vec<&str> = table::names().map(|it| it.name).collect();
        let mut plan = Self::default();
        let mut is_unusual = false;
        for (usual, uses) in table::names().zip(uses::of(code, &names, facts.is_cxx)) {
            let name = Name { code, facts, options, usual, uses };
            is_unusual |= name.any(|role| !matches!(role, Role::Call(_) | Role::Declaration(_)));
            name.plan(&mut plan);
        }
        // Renaming symbols wholesale is safe only where each name is just the host's function.
        if plan.need == Need::Symbols && (is_unusual || !facts.is_linux || !facts.has_job_control) {
            plan.need = Need::Edits;
        }
        if options.old_bsd && !facts.is_clang && !facts.is_cxx {
            super::old_bsd::keep_own_functions(code, &mut plan);
            super::old_bsd::keep_own_calloc(code, &mut plan);
        }
        plan
    }
}

/// One of the table's names, and what the source does with it.
struct Name<'a> {
    code: &'a Code<'a>,
    facts: &'a Facts,
    options: Options,
    usual: &'static Meaning,
    uses: Vec<Use>,
}

impl Name<'_> {
    fn any(&self, test: impl Fn(Role) -> bool) -> bool {
        self.uses.iter().any(|each| test(each.role))
    }

    fn calls(&self) -> impl Iterator<Item = (&Use, usize)> {
        self.uses.iter().filter_map(|each| match each.role {
            Role::Call(count) => Some((each, count)),
            _ => None,
        })
    }

    fn declarations(&self) -> impl Iterator<Item = &Use> {
        self.uses.iter().filter(|each| matches!(each.role, Role::Declaration(_)))
    }

    fn is_hosts_declaration(&self, each: &Use) -> bool {
        self.code.is_in_system_header(each.at)
    }

    fn has_two_forms(&self) -> bool {
        table::has_two_forms(self.usual.name)
    }

    fn is_counted(&self) -> bool {
        self.options.dialect.is_none() && self.has_two_forms()
    }

    /// What the name means with that many arguments.
    fn meaning(&self, count: usize) -> &'static Meaning {
        let bsd = || {
            dialect::known(if self.options.old_bsd { "bsd42" } else { "bsd" }).meaning(self.usual)
        };
        match self.options.dialect.map(|it| it.meaning(self.usual)) {
            Some(meaning) => meaning,
            None if count >= bsd().arguments => bsd(),
            None => self.usual,
        }
    }

    /// Whether the host's own function has this meaning. Only Linux has System V's `setpgrp`.
    fn is_hosts(&self, meaning: &Meaning) -> bool {
        self.facts.has_job_control
            && meaning.symbol == self.usual.symbol
            && table::vendor(meaning.name).is_none()
            && (self.facts.is_linux || meaning.name != SETPGRP.name)
    }

    /// Whether the program, the overlay or an earlier run of ours has already chosen the symbol.
    fn is_bound(&self) -> bool {
        let code = self.code;
        let is_labelled = |each: &Use| {
            let after = code.partner(each.list);
            among("asm __asm __asm__", code.near(after, 1))
                && (!self.is_hosts_declaration(each)
                    || code.near(after, 3).windows(5).any(|it| it == b"pgrp_"))
        };
        self.declarations().any(is_labelled) || self.has_directive(&["pragma", "redefine_extname"])
    }

    /// Whether a directive starts with `words` and this name.
    fn has_directive(&self, words: &[&str]) -> bool {
        let wanted = || words.iter().chain([&self.usual.name]).map(|it| it.as_bytes());
        self.code.directives.iter().any(|it| lexer::inside(it).take(words.len() + 1).eq(wanted()))
    }

    fn plan(&self, plan: &mut Plan) {
        let has_own_declaration = self.declarations().any(|it| !self.is_hosts_declaration(it));
        let is_used =
            self.any(|it| matches!(it, Role::Call(_) | Role::Address | Role::Definition(_)));
        let is_hosts_in_any_form = !self.has_two_forms() && self.is_hosts(self.meaning(0));
        if !(is_used || has_own_declaration) || is_hosts_in_any_form || self.is_bound() {
            return;
        }
        let definition = self.uses.iter().find_map(|each| match each.role {
            Role::Definition(count) => Some((each, count)),
            _ => None,
        });
        let is_static = |each: &Use| self.code.lead(each.at).contains(&&b"static"[..]);
        let misfit = self.calls().find(|&(_, count)| count != self.meaning(count).arguments);
        let need = match (definition, misfit) {
            (Some((each, _)), _) if is_static(each) || self.declarations().any(is_static) => {
                self.keep_declarations(self.usual.name, None, plan)
            }
            (Some((_, count)), _) => self.keep_declarations_as(self.meaning(count), count, plan),
            // As in autoconf's `char setpgrp();`, which asks only whether the function exists.
            (None, Some((call, count))) if has_own_declaration && !self.is_counted() => {
                if self.has_two_forms() {
                    self.warn(call, "is called in the form of another dialect", plan);
                }
                self.keep_declarations_as(self.meaning(count), count, plan)
            }
            (None, _) => self.replace_declarations(has_own_declaration, misfit.is_some(), plan),
        };
        plan.need = plan.need.max(need);
    }

    fn warn(&self, each: &Use, doubt: &str, plan: &mut Plan) {
        let warning = format!("{} {doubt}; say what it means with --dialect", self.usual.name);
        plan.warnings.push((each.at, warning));
    }

    fn edit(&self, at: usize, replacement: String, plan: &mut Plan) {
        plan.edits.push((self.code.span(self.code.tokens[at]), replacement));
    }

    fn hide(&self, declaration: &Use, plan: &mut Plan) {
        self.edit(declaration.at, format!("pgrp_hidden_{}", declaration.at), plan);
    }

    /// The program's own function takes the meaning's symbol, so that its other files reach it.
    fn keep_declarations_as(&self, meaning: &Meaning, count: usize, plan: &mut Plan) -> Need {
        if self.is_hosts(meaning) {
            return self.keep_declarations(meaning.name, Some(count), plan);
        }
        if self.facts.is_cxx && count == meaning.arguments {
            plan.prelude +=
                &format!("extern \"C\" int {}{};", meaning.symbol, meaning.parameters());
        }
        self.keep_declarations(meaning.symbol, Some(count), plan);
        Need::Edits
    }

    /// Spells the function as `spelling`, and hides a host's declaration that has another count.
    fn keep_declarations(&self, spelling: &str, count: Option<usize>, plan: &mut Plan) -> Need {
        for each in &self.uses {
            match each.role {
                Role::Declaration(theirs) if self.is_hosts_declaration(each) => {
                    // It would bring its own label, or in C++ its exception specification.
                    let is_plain = self.facts.is_linux && !self.facts.is_cxx;
                    match theirs == count && is_plain {
                        true => self.edit(each.at, spelling.into(), plan),
                        false => self.hide(each, plan),
                    }
                }
                Role::Call(_) | Role::Declaration(_) | Role::Definition(_) | Role::Address => {
                    self.edit(each.at, spelling.into(), plan);
                }
                Role::IndirectCall(_) | Role::Method(_) | Role::Variable => {}
            }
        }
        Need::IfRejected
    }

    fn replace_declarations(&self, has_own: bool, has_misfit: bool, plan: &mut Plan) -> Need {
        let main = self.main_meaning(plan);
        let meanings = || self.calls().map(|(_, count)| self.meaning(count));
        // C++ tells the forms apart by itself.
        let alias = match self.facts.is_cxx {
            true => self.usual.name.to_owned(),
            false => format!("pgrp_other_{}", self.usual.name),
        };
        self.declarations().for_each(|each| self.hide(each, plan));
        let has_address = self.any(|role| role == Role::Address);
        if !has_address && self.calls().next().is_none() {
            return Need::IfRejected;
        }
        plan.prelude += &self.declare(self.usual.name, main);
        if let Some(other) = meanings().find(|it| it.symbol != main.symbol) {
            plan.prelude += &self.declare(&alias, other);
        }
        for (call, count) in self.calls() {
            let meaning = self.meaning(count);
            let spelling = if meaning.symbol == main.symbol { self.usual.name } else { &alias };
            let is_closed = self.code.partner(call.list) < self.code.tokens.len();
            let is_stray = self.is_counted() && (count, meaning.arguments) == (1, 0);
            if is_stray && call.list == call.at + 1 && is_closed {
                // One argument to setpgrp is no form at all; hosts have always ignored it.
                self.edit(call.at, "((void)".into(), plan);
                self.edit(self.code.partner(call.list), format!("), {spelling}())"), plan);
            } else {
                self.edit(call.at, spelling.into(), plan);
            }
        }

        let is_declared = self.declarations().next().is_some();
        let fits = |it: &Use| it.role == Role::Declaration(Some(main.arguments));
        let is_as_declared =
            is_declared && !has_own && !has_misfit && self.declarations().all(fits);
        // In C++ a call may be a method's. If it is not, the plain compiler will object.
        let has_method = self.any(|role| matches!(role, Role::Method(_)));
        let may_be_method = has_method && !has_own && self.is_counted();
        let is_ours = |(_, count)| !self.is_hosts(self.meaning(count)) && !may_be_method;
        match self.calls().any(is_ours) || (has_address && !self.is_hosts(main)) {
            true if is_as_declared && !self.is_counted() => Need::Symbols,
            true => Need::Edits,
            // Our declaration makes the compiler refuse the call.
            false if has_misfit && !self.is_counted() => Need::Edits,
            false if is_as_declared && meanings().all(|it| self.is_hosts(it)) => Need::Nothing,
            // As in autoconf's test of whether the headers declare it.
            false if !is_declared && self.calls().next().is_none() => Need::Nothing,
            false => Need::IfRejected,
        }
    }

    /// What the bare name is to mean. Warns where `auto` cannot be sure.
    fn main_meaning(&self, plan: &mut Plan) -> &'static Meaning {
        let is_bsd = |count| self.meaning(count).arguments > 0;
        let bsd_call = self.calls().find(|&(_, count)| is_bsd(count));
        let mut chosen = bsd_call.map_or(0, |(_, count)| count);
        if !self.is_counted() {
            return self.meaning(chosen);
        }
        let mut addresses = self.uses.iter().filter(|each| each.role == Role::Address).peekable();
        if addresses.peek().is_some() {
            // An address keeps the host's meaning, unless a pointer is seen to take arguments.
            let pinned = self.uses.iter().find_map(|each| match each.role {
                Role::IndirectCall(count) | Role::Declaration(Some(count)) if is_bsd(count) => {
                    (!self.is_hosts_declaration(each)).then_some(count)
                }
                _ => None,
            });
            let has_sysv_call = self.calls().any(|(_, count)| !is_bsd(count));
            chosen = pinned.unwrap_or(if has_sysv_call { 0 } else { chosen });
            let takers = self.takers_of_no_arguments();
            let is_sure =
                |it: &Use| chosen == 0 && self.target(it).iter().any(|it| takers.contains(it));
            let is_declared = self.declarations().next().is_some();
            if let Some(address) = addresses.find(|it| is_declared && !is_sure(it)) {
                self.warn(
                    address,
                    "has its address taken, so there are no arguments to count",
                    plan,
                );
            }
        } else if let Some((call, _)) = bsd_call.filter(|_| self.has_directive(&["undef"])) {
            self.warn(
                call,
                "is undefined as a macro, so the program may be porting it itself",
                plan,
            );
        }
        self.meaning(chosen)
    }

    /// The pointers and types that the program declares with the parameter list `(void)`.
    fn takers_of_no_arguments(&self) -> HashSet<Token<'_>> {
        let takers = self.code.tokens.windows(5).filter_map(|tokens| match tokens {
            [name, b")", b"(", b"void", b")"] => Some(*name),
            _ => None,
        });
        takers.collect()
    }

    /// The tokens that say where an address is put.
    fn target(&self, address: &Use) -> &[Token<'_>] {
        let start = self.code.statement(address.at).max(address.at.saturating_sub(16));
        let before = &self.code.tokens[start..address.at];
        before.rsplit(|token| *token == b",").next().unwrap_or_default()
    }

    fn declare(&self, spelling: &str, meaning: &Meaning) -> String {
        let linkage = if self.facts.is_cxx { "extern \"C++\"" } else { "extern" };
        let symbol = if self.is_hosts(meaning) { meaning.name } else { meaning.symbol };
        let (list, prefix) = (meaning.parameters(), self.facts.label_prefix);
        format!("{linkage} int {spelling}{list} __asm__(\"{prefix}{symbol}\");")
    }
}
