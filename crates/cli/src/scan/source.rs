//! Reads one source as it lies: every branch, and the bodies of its macros too.

use super::finding::{Finding, Weight};
use super::interfaces;
use super::project::Project;
use crate::c::Code;
use crate::c::branches::{Branches, Truth};
use crate::c::idioms::{Cure, Idioms};
use crate::c::lexer::{self, Token, definition};
use crate::c::uses::{self, Role};
use crate::elf::calls::{self, Form};
use aho_corasick::{AhoCorasick, MatchKind};
use std::collections::HashSet;
use std::sync::LazyLock;

/// Whether there is any point in reading the text. For nearly every file there is none.
pub fn is_of_interest(text: &[u8]) -> bool {
    /// Few and long, so that the search is a vector loop.
    static PARTS: LazyLock<AhoCorasick> = LazyLock::new(|| {
        let parts =
            "etpgrp sigbl sigsetm sigpa sigma sigve gtty stty tchars TIOC TTYDISC v/pty union";
        AhoCorasick::builder()
            .match_kind(MatchKind::LeftmostFirst)
            .build(parts.split(' '))
            .expect("the patterns are small")
    });
    static WORDS: LazyLock<HashSet<&[u8]>> =
        LazyLock::new(|| calls::names().chain(interfaces::words()).map(str::as_bytes).collect());
    let length = |bytes: &mut dyn Iterator<Item = &u8>| {
        bytes.take(16).take_while(|it| it.is_ascii_alphanumeric() || **it == b'_').count()
    };
    PARTS.find_iter(text).any(|found| {
        let (before, after) = (&text[..found.start()], &text[found.end()..]);
        match &text[found.range()] {
            b"union" => lexer::tokens(&after[..after.len().min(256)]).next() == Some(b"wait"),
            b"v/pty" => true,
            _ => WORDS.contains(
                &text[found.start() - length(&mut before.iter().rev())
                    ..found.end() + length(&mut after.iter())],
            ),
        }
    })
}

struct Reader<'a> {
    branches: &'a Branches,
    project: &'a Project,
    is_cxx: bool,
    /// The names that the file surely defines as macros, and so sees to itself.
    ported: HashSet<Token<'a>>,
    has_new_terminals: bool,
    /// Each has its offset for a place, so far.
    findings: Vec<Finding>,
}

/// The macros that a file defines outside any `#if`, as a configuration header does.
pub fn plain_macros(text: &[u8]) -> Vec<Vec<u8>> {
    let code = Code::read(text);
    let branches = Branches::read(&code, &|_| false);
    let plain =
        code.directives.iter().filter(|it| branches.truth(code.span(it).start) >= Truth::Likely);
    let values = plain.filter_map(|it| definition(it));
    values
        .filter_map(|(name, mut body)| (body.next() != Some(b"0")).then(|| name.to_vec()))
        .collect()
}

pub fn has_main(path: &std::path::Path) -> bool {
    let text = super::project::start_of(path);
    uses::of(&Code::read(&text), &["main"], false)[0]
        .iter()
        .any(|it| matches!(it.role, Role::Definition(_)))
}

/// The findings, and those of the calls that the file defines as macros for other functions.
pub fn read(text: &[u8], is_cxx: bool, project: &Project) -> (Vec<Finding>, Vec<&'static str>) {
    let code = Code::read(text);
    let branches = Branches::read(&code, &|name| project.macros.contains(name));
    let macros = || code.directives.iter().filter_map(|it| definition(it));
    let is_sure = |name: &Token| branches.truth(code.span(name).start) == Truth::Always;
    let is_wanted = |token: Token| token.len() > 3 && is_of_interest(token) || token == b"wait";
    let mut reader = Reader {
        branches: &branches,
        project,
        is_cxx,
        ported: macros().map(|it| it.0).filter(is_sure).collect(),
        has_new_terminals: ["openpty", "posix_openpt", "grantpt", "/dev/ptmx"]
            .iter()
            .any(|it| memchr::memmem::find(text, it.as_bytes()).is_some()),
        findings: Vec::new(),
    };
    reader.add(&code);
    let mut replaced = Vec::new();
    for (name, body) in macros() {
        let body: Vec<Token> = body.collect();
        if is_sure(&name) && !body.iter().any(|it| it.ends_with(b"etpgrp")) {
            replaced.extend(calls::names().find(|it| it.as_bytes() == name));
        }
        if body.iter().any(|it| is_wanted(it)) {
            // In its own body, a macro's name is the function.
            let was_ported = reader.ported.remove(name);
            reader.add(&Code::block(text, body.into_iter()));
            reader.ported.extend(was_ported.then_some(name));
        }
    }

    let mut findings = reader.findings;
    findings.sort_by_key(|it| it.place);
    let (mut line, mut counted) = (1, 0);
    for finding in &mut findings {
        line += memchr::memchr_iter(b'\n', &text[counted..finding.place as usize]).count() as u64;
        (counted, finding.place) = (finding.place as usize, line);
    }
    (findings, replaced)
}

impl Reader<'_> {
    fn add(&mut self, code: &Code) {
        let idioms = Idioms::new(code, self.branches);
        let names: Vec<&'static str> = calls::names().collect();
        for (&name, uses) in names.iter().zip(uses::of(code, &names, self.is_cxx)) {
            let is_sure = |it: &uses::Use| {
                self.branches.truth(code.span(code.tokens[it.at]).start) == Truth::Always
            };
            let is_own = self.ported.contains(name.as_bytes())
                || uses.iter().any(|it| it.role.is_own_function() && is_sure(it));
            for each in &uses {
                let form = match each.role {
                    Role::Call(0) => Form::Sysv,
                    Role::Call(_) => Form::Bsd,
                    Role::Address => Form::Unsure,
                    _ => continue,
                };
                let idiom = idioms.of(each).filter(|_| !is_own);
                let (is_needed, reason) = match (idiom, form) {
                    _ if is_own => (false, "The program defines this name itself."),
                    (Some(idiom), _) => (true, idiom.reason),
                    _ if pgrp::table::vendor(name).is_some() => (true, calls::VENDORS_NAME),
                    (_, Form::Bsd) => {
                        (true, "It passes BSD's arguments, which Linux refuses or ignores.")
                    }
                    (_, Form::Sysv) if name == "getpgrp" => {
                        (false, "It asks for the caller's group, as on Linux.")
                    }
                    (_, Form::Sysv) => (false, "It starts a plain job, as on Linux."),
                    (_, Form::Unsure) => (
                        false,
                        "It is named but not called here, so there are no arguments to count.",
                    ),
                };
                let finding = self.finding(code, code.tokens[each.at], is_needed, reason);
                self.findings.push(Finding {
                    name: name.into(),
                    form: Some(form),
                    cure: idiom.map(|it| it.cure),
                    ..finding
                });
            }
        }
        for each in interfaces::in_code(code, &idioms, self.is_cxx) {
            let is_spare = self.has_new_terminals && interfaces::is_old_name(&each.name);
            if !self.ported.contains(each.name.as_bytes()) {
                let finding = self.finding(code, each.token, true, each.reason);
                let weight = if is_spare { Weight::Fallback } else { finding.weight };
                self.findings.push(Finding { name: each.name.into(), weight, ..finding });
            }
        }
    }

    fn finding(&self, code: &Code, token: Token, is_needed: bool, reason: &'static str) -> Finding {
        let offset = code.span(token).start;
        let truth = self.branches.truth(offset);
        let weight = match truth {
            _ if !is_needed => Weight::Nothing,
            Truth::Always => Weight::Needed,
            Truth::Never => Weight::Fallback,
            // Such a build finds Linux's own interfaces.
            _ if self.project.configures_itself => Weight::Fallback,
            Truth::Likely => Weight::Needed,
            Truth::Unlikely => Weight::Possible,
        };
        Finding {
            place: offset as u64,
            member: None,
            name: "".into(),
            form: None,
            cure: Some(Cure::OldBsd),
            weight,
            is_default: truth >= Truth::Likely,
            reason,
        }
    }
}
