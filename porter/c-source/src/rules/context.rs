//! What a rule is given, and the questions that several rules ask.

use super::{host_gives_way, unchecked_call};
use crate::code::Code;
use crate::facts::Facts;
use crate::lexer::{Token, is_any};
use crate::syntax::{Expression, Kind, Unit};
use std::cell::OnceCell;
use std::collections::HashMap;

pub struct Context<'u> {
    pub unit: &'u Unit<'u>,
    pub code: &'u Code<'u>,
    pub facts: &'u Facts,
    /// Gives the text of a source or a header as it lies.
    pub read_file: &'u dyn Fn(&str) -> Vec<u8>,
    ported: Vec<&'static str>,
    clashes: OnceCell<HashMap<Token<'u>, Clash>>,
}

/// How a name that the program declares is at odds with the host's declaration.
#[derive(Clone, Copy, PartialEq)]
enum Clash {
    /// The program declares the library's function in its own way.
    Redeclared,
    /// The program has something of its own by that name.
    Replaced,
}

impl<'u> Context<'u> {
    pub fn new(
        unit: &'u Unit<'u>,
        facts: &'u Facts,
        ported: &[&'static str],
        read_file: &'u dyn Fn(&str) -> Vec<u8>,
    ) -> Self {
        Self {
            unit,
            code: unit.code,
            facts,
            read_file,
            ported: ported.into(),
            clashes: OnceCell::new(),
        }
    }

    /// Whether it is `port`, and no rule, that sees to a name.
    pub fn is_ported(&self, name: Token) -> bool {
        pgrp_vocabulary::disputed_name(name).is_some() || is_any(name, &self.ported)
    }

    fn clash(&self, name: Token) -> Option<Clash> {
        let find_all = || {
            let names = self.unit.first_own_globals().map(|own| own.name);
            let clashing = names
                .filter(|it| host_gives_way::is_in_the_way(self.unit, it) && !self.is_ported(it));
            let with_kind = |name| match host_gives_way::is_only_redeclared(self.unit, name) {
                true => (name, Clash::Redeclared),
                false => (name, Clash::Replaced),
            };
            clashing.map(with_kind).collect()
        };
        self.clashes.get_or_init(find_all).get(name).copied()
    }

    /// Whether the host's declaration of a name is set aside for the program's.
    pub fn host_gives_way(&self, name: Token) -> bool {
        self.clash(name).is_some()
    }

    /// Whether a use refers to a declaration of the host's, and still does if that gives way.
    pub fn keeps_hosts_declaration(&self, name: Expression) -> bool {
        let Some(host) = name.declaration().filter(|it| it.is_hosts && it.is_global()) else {
            return false;
        };
        if name.is_hosts() || matches!(host.kind, Kind::Typedef | Kind::Enumerator) {
            return true;
        }
        match self.clash(host.name) {
            None => true,
            Some(Clash::Redeclared) => {
                name.call().is_none_or(|call| unchecked_call::suits(call, host))
            }
            Some(Clash::Replaced) => false,
        }
    }

    /// Whether a use has no declaration in scope, once the host's have given way.
    pub fn lacks_declaration(&self, name: Expression) -> bool {
        name.declaration().is_none_or(|it| it.is_hosts && !self.keeps_hosts_declaration(name))
    }

    /// Writes an `__asm__` label with the symbol that the host's function of this name has.
    pub fn label_of_hosts(&self, name: Token) -> String {
        if let Some(label) = self.unit.hosts(name).find_map(|host| host.label.clone()) {
            return self.code.spelling(label);
        }
        let renamed = self.code.renamings().find(|(old, _)| *old == name);
        format!("__asm__(\"{}\")", renamed.map_or(name, |(_, symbol)| symbol).escape_ascii())
    }
}
