//! Decides how one source is to reach the compiler.

use super::command_line::{Kind, Stage};
use super::job::{Job, mentions_a_name};
use super::link;
use super::preprocess::{self, Answer};
use super::source::Source;
use crate::failure::{Result, say};
use crate::file;
use pgrp_c_source::layer::{self, Signs};
use pgrp_c_source::port::{self, Header, Need, Plan};
use pgrp_c_source::{Code, Edits, Facts, raw, render, rules};
use pgrp_vocabulary::Layer;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

#[derive(PartialEq)]
pub enum Route {
    Untouched,
    /// The preprocessor failed, as the compiler is likely to.
    Unreadable,
    /// It failed for want of `<pgrp.h>`.
    LacksOurHeader,
    Ported(Port),
}

#[derive(PartialEq)]
pub struct Port {
    pub way: Way,
    pub facts: Facts,
    /// What was ported, for the build's last line.
    pub subjects: Vec<&'static str>,
}

#[derive(PartialEq)]
pub enum Way {
    /// The compiler reads the user's own file, after a header of ours.
    Header(Header),
    /// It reads this in the file's place.
    Text(Vec<u8>),
}

impl Route {
    pub fn is_ported(&self) -> bool {
        matches!(self, Self::Ported(_))
    }
}

/// `is_rejected`: whether the plain compiler refuses the command, if that is already known.
pub fn route(job: &Job, source: &Source, is_rejected: Option<bool>) -> Result<Route> {
    let text = match preprocess::text(job, source)? {
        Answer::Text(text) => text,
        Answer::LacksOurHeader => return Ok(Route::LacksOurHeader),
        Answer::Failed => return Ok(Route::Unreadable),
    };
    if job.line.stage() == Stage::List
        || (job.options.layer == Layer::None && !mentions_a_name(&text))
    {
        return Ok(Route::Untouched);
    }
    let facts = facts(job, source, &text)?;
    let survey = Survey { job, source, facts, is_rejected };
    let code = Code::read(&text);
    if !(survey.is_old_c() && source.input.kind == Kind::Source && rules::has_old_macros(&code)) {
        return survey.route(&code);
    }
    let Answer::Text(marked) = preprocess::text_with_old_macros(job, source, &facts)? else {
        let fault =
            "has macros for an old preprocessor, and the compiler will not show them unexpanded";
        return Err(format!(
            "{} {fault}; rewrite those that have a parameter in quotes",
            source.name()
        )
        .into());
    };
    let text = rules::settle_marks(&marked);
    survey.route(&Code::read(&if facts.is_clang {
        text
    } else {
        render::with_renamings_of(&code, &text)
    }))
}

fn facts(job: &Job, source: &Source, text: &[u8]) -> Result<Facts> {
    let mut facts = Facts::read(text);
    if !facts.is_served {
        facts = Facts { is_cxx: source.input.is_cxx, ..preprocess::predefined(job)? };
    }
    facts.has_job_control &= !link::is_forced_unsupported(job);
    Ok(facts)
}

struct Survey<'a> {
    job: &'a Job,
    source: &'a Source,
    facts: Facts,
    is_rejected: Option<bool>,
}

impl Survey<'_> {
    fn is_printing(&self) -> bool {
        self.job.line.stage() == Stage::Print
    }

    fn is_precompiling(&self) -> bool {
        self.source.input.kind == Kind::Header && !self.is_printing()
    }

    /// Whether `--old` is in force for a source that is about to be compiled.
    fn is_old(&self) -> bool {
        self.job.options.layer == Layer::Old && !self.is_printing() && !self.is_precompiling()
    }

    fn is_old_c(&self) -> bool {
        self.is_old() && !self.facts.is_cxx && !self.facts.is_objective
    }

    fn route(&self, code: &Code) -> Result<Route> {
        let mut plan = port::plan(code, &self.facts, self.job.options);
        self.warn(code, &plan);
        if plan.need < Need::Port && self.is_old() {
            plan.names.clear();
        }
        self.add_the_layer(code, &mut plan);
        if !self.is_needed(plan.need)? {
            return Ok(Route::Untouched);
        }
        self.refuse_what_cannot_be_served()?;

        let sees_no_header = self.source.input.kind == Kind::Preprocessed
            || self.job.line.has(&["-include-pch", "-traditional-cpp", "-traditional"]);
        let way = match plan.header.filter(|_| !sees_no_header) {
            Some(header) => Way::Header(header),
            None => {
                Way::Text(render::for_compiling(code, plan.edits, &self.facts, &self.source.name()))
            }
        };
        Ok(Route::Ported(Port { way, facts: self.facts, subjects: plan.names }))
    }

    fn add_the_layer(&self, code: &Code, plan: &mut Plan) {
        let is_gcc_c = !self.facts.is_clang && !self.facts.is_cxx;
        let mut edits = Edits::default();
        if self.job.options.layer > Layer::None && is_gcc_c {
            layer::keep_own_functions(code, &mut edits);
        }
        if self.job.options.layer > Layer::None
            && !self.facts.is_cxx
            && !self.is_printing()
            && !self.is_precompiling()
        {
            layer::fill_a_long_with_fionread(code, &mut edits);
        }
        if self.is_old() {
            let signs = Signs::read(code, self.facts.is_cxx);
            plan.add_declarations(&signs.markers());
            if self.is_old_c() {
                signs.bind_sigpause(code, &mut edits);
                rules::mend(code, &self.facts, &mut edits);
                (plan.need, plan.header) = (Need::Port, None);
            }
        }
        edits.doubts.iter().for_each(|(at, doubt)| self.warn_at(code, *at, doubt));
        plan.add_edits(edits);
    }

    fn is_needed(&self, need: Need) -> Result<bool> {
        match need {
            Need::Nothing => Ok(false),
            Need::IfRejected if self.is_printing() || !self.facts.is_served => Ok(false),
            // Each source that reads a precompiled header is surveyed with the header's own text.
            Need::Port if !self.is_precompiling() => Ok(true),
            Need::IfRejected | Need::Port => self.plain_compiler_rejects_it(),
        }
    }

    fn plain_compiler_rejects_it(&self) -> Result<bool> {
        let is_whole_command = self.job.sources.len() == 1 && self.job.line.stage() != Stage::Link;
        if let Some(known) =
            self.is_rejected.filter(|&is_rejected| !is_rejected || is_whole_command)
        {
            return Ok(known);
        }
        let check = preprocess::command(self.job, self.source, &["-fsyntax-only"]);
        Ok(!self.job.compiler.ask(check)?.status.success())
    }

    fn refuse_what_cannot_be_served(&self) -> Result<()> {
        let refusal = if self.is_precompiling() {
            "so it cannot be precompiled; include it as text".into()
        } else if self.facts.is_served {
            return Ok(());
        } else {
            let compiler = self.job.compiler.name();
            format!("which takes GCC or Clang, not {compiler}; name one with --compiler")
        };
        Err(format!("{} needs its process-group calls ported, {refusal}", self.source.name())
            .into())
    }

    fn warn(&self, code: &Code, plan: &Plan) {
        // What is only printed is warned of when it is compiled.
        if self.is_printing() && plan.need < Need::Port {
            return;
        }
        plan.warnings.iter().for_each(|warning| self.warn_at(code, warning.at, &warning.message));
        if let Some(call) = plan.call_that_old_changes
            && self.job.options.is_default()
            && self.looks_old(code)
        {
            self.warn_at(
                code,
                call,
                "in code this old, this setpgrp also gave up the terminal; use --old",
            );
        }
    }

    fn warn_at(&self, code: &Code, at: usize, message: &str) {
        say("cc", &format!("warning: {}: {message}", code.place(at, &self.source.name())));
    }

    /// By the rule of `pgrp scan`, with the source and its own headers for the tree.
    fn looks_old(&self, code: &Code) -> bool {
        let own_headers = code
            .own_files()
            .into_iter()
            .map(|name| file::start_of(OsStr::from_bytes(name).as_ref()));
        let mut texts = own_headers.chain([self.source.text.clone()]);
        !self.facts.is_cxx
            && raw::read(&self.source.text).has_old_definition
            && !texts.any(|text| raw::knows_todays_systems(&text))
    }
}
