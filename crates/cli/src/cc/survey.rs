//! Asks the compiler's own preprocessor what a source says, and from that what it needs.

use super::command_line::{Kind, Topic};
use super::facts::Facts;
use super::plan::{Need, Plan};
use super::rewrite;
use super::source::Source;
use super::{Job, mentions_a_name};
use crate::c::Code;
use crate::failure::{Result, say};
use memchr::memmem;
use std::ffi::OsString;

pub enum Verdict {
    Untouched,
    /// The preprocessor failed, as the compiler is about to.
    Unknown,
    /// This text is to be compiled in the source's place. If only the symbols differ, the header
    /// that renames them does as well.
    Mended {
        text: Vec<u8>,
        facts: Facts,
        only_symbols: bool,
    },
}

impl Job<'_> {
    /// The options that bear on what a source says, then `more`, then the source.
    pub fn words_for(&self, source: &Source, more: Vec<OsString>) -> Vec<OsString> {
        self.surround(
            [self.line.about(&[Topic::Target, Topic::General]), more, source.words()].concat(),
        )
    }

    /// What the preprocessor makes of the source, with its macros' definitions.
    fn preprocess(&mut self, source: &Source) -> Option<Vec<u8>> {
        let mut words = self.words_for(source, ["-E", "-dD", "-w"].map(Into::into).into());
        if source.input.kind == Kind::Preprocessed {
            // Of the two compilers, only Clang expands macros in such a file.
            if memmem::find(&source.text, b"define").is_none() || !self.predefined().is_clang {
                return Some(source.text.clone());
            }
            let language = if source.input.is_cxx { "c++" } else { "c" };
            words.splice(
                words.len() - 1..,
                ["-x".into(), language.into(), source.input.path.clone().into()],
            );
        }
        match self.compiler.ask(words) {
            Ok(text) => text.trim_ascii_start().starts_with(b"#").then_some(text),
            Err(complaint) => {
                let is_new = memmem::find(&complaint, b"pgrp.h").is_some() && self.offer_header();
                is_new.then(|| self.preprocess(source))?
            }
        }
    }

    fn predefined(&self) -> Facts {
        let query = ["-E", "-dM", "-x", "c", "/dev/null"].map(OsString::from);
        let words = [self.line.about(&[Topic::Target]), query.into()].concat();
        Facts::read(&self.compiler.ask(words).unwrap_or_default())
    }

    /// `is_rejected`: whether the plain compiler refuses the source, if that is already known.
    pub fn survey(&mut self, source: &Source, is_rejected: Option<bool>) -> Result<Verdict> {
        let Some(text) = self.preprocess(source) else { return Ok(Verdict::Unknown) };
        if !(self.options.old_bsd || mentions_a_name(&text)) || self.line.has("-M -MM -dM") {
            return Ok(Verdict::Untouched);
        }
        let mut facts = Facts::read(&text);
        if !facts.is_served {
            facts = Facts { is_cxx: source.input.is_cxx, ..self.predefined() };
        }
        facts.has_job_control &= !self.is_forced_unsupported();

        let code = Code::read(&text);
        let mut plan = Plan::new(&code, &facts, self.options);
        plan.warnings.extend(super::doubts::warnings(&code, facts.is_cxx, self.options));
        let is_printing = self.line.is_printing();
        // What is only printed is warned of when it is compiled.
        for (at, warning) in
            plan.warnings.iter().filter(|_| !is_printing || plan.need > Need::IfRejected)
        {
            say("cc", &format!("warning: {}: {warning}", code.place(*at, &source.name())));
        }
        let is_rejected = || {
            let check = vec!["-fsyntax-only".into()];
            is_rejected.unwrap_or_else(|| self.compiler.ask(self.words_for(source, check)).is_err())
        };
        // Each source that reads a precompiled header is surveyed with the header's own text.
        let is_precompiling = source.input.kind == Kind::Header && !is_printing;
        let is_needed = match plan.need {
            Need::Nothing => false,
            Need::IfRejected => !is_printing && facts.is_served && is_rejected(),
            Need::Symbols | Need::Edits => !is_precompiling || is_rejected(),
        };
        let refusal = match is_needed {
            false => return Ok(Verdict::Untouched),
            true if is_precompiling => "so it cannot be precompiled; include it as text".into(),
            true if !facts.is_served => {
                format!(
                    "which takes GCC or Clang, not {}; name one with --compiler",
                    self.compiler.name()
                )
            }
            true => {
                let only_symbols = plan.need == Need::Symbols && source.input.kind == Kind::Source;
                let text = rewrite::apply(&code, plan, &facts, Some(&source.name()));
                return Ok(Verdict::Mended { text, facts, only_symbols });
            }
        };
        Err(format!("{} needs its process-group calls ported, {refusal}", source.name()).into())
    }
}
