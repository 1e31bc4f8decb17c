//! Decides how one source is to reach the compiler.

use super::command_line::{Kind, Stage};
use super::compile::{Compilation, CompilerInput};
use super::first_run::FirstRun;
use super::invocation::{Invocation, mentions_a_name};
use super::preprocess::{self, Preprocessed};
use super::source::Source;
use super::{compile, link, old_macros};
use crate::failure::Result;
use crate::file;
use pgrp_c_source::{
    Code, Edits, Facts, Need, OLD_C, Purpose, Request, TraceLine, Translation, Warning,
};
use pgrp_c_source::{old_preprocessor, raw, render, translate};
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

pub enum Treatment {
    Unchanged,
    /// The preprocessor failed, as the compiler is likely to.
    Unreadable,
    Compiled(Compilation),
    Printed(Printing),
}

/// The edits of a preprocessed text, which are to be made in what `-E` prints.
pub struct Printing {
    pub text: Vec<u8>,
    pub edits: Edits,
    pub facts: Facts,
}

/// What the user is to be told of the sources.
pub struct Messages {
    pub warnings: Vec<Warning>,
    /// `None` if no trace is wanted.
    pub trace: Option<Vec<TraceLine>>,
}

impl Messages {
    pub fn new(has_trace: bool) -> Self {
        Self { warnings: Vec::new(), trace: has_trace.then(Vec::new) }
    }

    /// Empty ones, for an attempt that may be given up.
    pub fn fresh(&self) -> Self {
        Self::new(self.trace.is_some())
    }

    pub fn append(&mut self, other: Self) {
        self.warnings.extend(other.warnings);
        self.add_to_trace(|| other.trace.unwrap_or_default());
    }

    fn add_to_trace(&mut self, lines: impl FnOnce() -> Vec<TraceLine>) {
        if let Some(trace) = &mut self.trace {
            trace.extend(lines());
        }
    }
}

impl Treatment {
    pub fn is_ported(&self) -> bool {
        matches!(self, Self::Compiled(_) | Self::Printed(_))
    }

    pub fn is_unreadable(&self) -> bool {
        matches!(self, Self::Unreadable)
    }

    /// Whether the compiler will take the source, when it is treated in this way.
    pub fn is_accepted(&self, invocation: &Invocation, source: &Source) -> Result<bool> {
        match self {
            Self::Compiled(compilation) => compile::is_accepted(invocation, source, compilation),
            _ => preprocess::is_accepted_unchanged(invocation, source),
        }
    }

    pub fn into_compilation(self) -> Option<Compilation> {
        if let Self::Compiled(compilation) = self { Some(compilation) } else { None }
    }

    pub fn into_printing(self) -> Option<Printing> {
        if let Self::Printed(printing) = self { Some(printing) } else { None }
    }
}

pub fn choose(
    invocation: &Invocation,
    source: &Source,
    preprocessed: Preprocessed,
    first_run: Option<&FirstRun>,
    messages: &mut Messages,
) -> Result<Treatment> {
    let Preprocessed::Text(mut text) = preprocessed else { return Ok(Treatment::Unreadable) };
    let purpose = match (invocation.line.stage(), source.input.kind) {
        (Stage::List, _) => return Ok(Treatment::Unchanged),
        _ if invocation.layer.name.is_none() && !mentions_a_name(&text) => {
            return Ok(Treatment::Unchanged);
        }
        (Stage::Print, _) => Purpose::Print,
        (_, Kind::Header) => Purpose::Precompile,
        _ => Purpose::Compile,
    };
    let name = source.name();
    let read_file = |path: &str| match path == name || path == "<stdin>" {
        true => source.text.clone(),
        false => file::start_of(path.as_ref()),
    };
    let facts = facts(invocation, source, &text)?;
    let request = Request { options: invocation.options, purpose, facts, read_file: &read_file };
    let mut examination =
        Examination { invocation, source, request, first_run, has_old_text: false };
    if !examination.request.is_for_old_c() {
        return examination.treatment(&Code::read(&text, &name), messages);
    }
    let trace = old_preprocessor::remove_control_z(&mut text, &name);
    examination.has_old_text = !trace.is_empty();
    messages.add_to_trace(|| trace);
    examination.treatment_of_old_c(&Code::read(&text, &name), messages)
}

fn facts(invocation: &Invocation, source: &Source, text: &[u8]) -> Result<Facts> {
    let mut facts = Facts::read(text);
    if !facts.is_gcc_or_clang {
        facts = Facts { is_cxx: source.input.is_cxx, ..preprocess::predefined(invocation)? };
    }
    facts.has_job_control &= !link::is_forced_unsupported(invocation);
    Ok(facts)
}

struct Examination<'a> {
    invocation: &'a Invocation,
    source: &'a Source,
    request: Request<'a>,
    first_run: Option<&'a FirstRun>,
    /// Whether the text is one that today's preprocessor would not make of the user's file.
    has_old_text: bool,
}

impl Examination<'_> {
    /// Macros get their old meaning, unless the source compiles only with ISO C's.
    fn treatment_of_old_c(&self, code: &Code, messages: &mut Messages) -> Result<Treatment> {
        let macros = old_preprocessor::find_macros(code);
        if macros.trace.is_empty() || self.source.input.kind != Kind::Source {
            return self.treatment(code, messages);
        }
        let mut text = old_macros::preprocess(self.invocation, self.source, code, &macros)?;
        old_preprocessor::remove_control_z(&mut text, code.name);
        let (mut of_old, mut of_iso) = (messages.fresh(), messages.fresh());
        of_old.append(Messages { warnings: macros.warnings, trace: Some(macros.trace) });
        let old = Self { has_old_text: true, ..*self };
        let old = old.treatment(&Code::read(&text, code.name), &mut of_old)?;
        if !self.is_accepted(&old)? {
            let iso = self.treatment(code, &mut of_iso)?;
            if self.is_accepted(&iso)? {
                messages.append(of_iso);
                return Ok(iso);
            }
        }
        messages.append(of_old);
        Ok(old)
    }

    fn is_accepted(&self, treatment: &Treatment) -> Result<bool> {
        treatment.is_accepted(self.invocation, self.source)
    }

    fn treatment(&self, code: &Code, messages: &mut Messages) -> Result<Treatment> {
        let Request { purpose, facts, .. } = self.request;
        let mut translation = translate(code, &self.request)?;
        // What is only printed is warned of when it is compiled.
        if purpose != Purpose::Print || translation.need == Need::Always {
            messages.warnings.append(&mut translation.edits.warnings);
            messages.warnings.extend(self.advice_to_use_old(code, &translation));
        }
        if !self.is_needed(translation.need)? {
            return Ok(self.treatment_with_no_edit(code));
        }
        self.refuse_what_cannot_be_ported()?;

        let Translation { header, edits, mut names, .. } = translation;
        if self.has_old_text && !names.contains(&OLD_C) {
            names.push(OLD_C);
        }
        messages.add_to_trace(|| edits.trace(code));
        if purpose == Purpose::Print {
            return Ok(Treatment::Printed(Printing { text: code.text.to_vec(), edits, facts }));
        }
        let declarations = edits.as_declarations().filter(|_| self.request.is_for_old_c());
        let input = match (header, declarations) {
            (Some(header), _) if self.can_be_given_a_header() => CompilerInput::Header(header),
            (_, Some(text)) if self.can_be_given_a_header() => CompilerInput::Source(text.into()),
            _ => CompilerInput::Text(render::for_compiling(code, &edits, &facts)),
        };
        Ok(Treatment::Compiled(Compilation { input, facts, subjects: names }))
    }

    /// A source that has a language of its own cannot be left to the plain command.
    fn treatment_with_no_edit(&self, code: &Code) -> Treatment {
        let Request { purpose, facts, .. } = self.request;
        match (self.source.standard, purpose) {
            (None, _) => Treatment::Unchanged,
            (Some(_), Purpose::Print) => {
                let (text, edits) = (code.text.to_vec(), Edits::default());
                Treatment::Printed(Printing { text, edits, facts })
            }
            (Some(_), _) => {
                let input = CompilerInput::Source(String::new());
                Treatment::Compiled(Compilation { input, facts, subjects: Vec::new() })
            }
        }
    }

    fn can_be_given_a_header(&self) -> bool {
        self.source.input.kind != Kind::Preprocessed
            && !self.has_old_text
            && !self.invocation.line.has(&["-include-pch", "-traditional-cpp", "-traditional"])
    }

    fn is_needed(&self, need: Need) -> Result<bool> {
        match (need, self.request.purpose) {
            (Need::Nothing, _) | (Need::IfRejected, Purpose::Print) => Ok(false),
            (Need::IfRejected, _) if !self.request.facts.is_gcc_or_clang => Ok(false),
            // Each source that reads a precompiled header is examined with the header's own text.
            (Need::IfRejected, _) | (Need::Always, Purpose::Precompile) => {
                self.plain_compiler_rejects_it()
            }
            (Need::Always, _) => Ok(true),
        }
    }

    fn plain_compiler_rejects_it(&self) -> Result<bool> {
        let invocation = self.invocation;
        let is_whole_command =
            invocation.sources.len() == 1 && invocation.line.stage() != Stage::Link;
        if let Some(run) = self.first_run.filter(|run| run.succeeded() || is_whole_command) {
            return Ok(!run.succeeded());
        }
        Ok(!preprocess::is_accepted_unchanged(invocation, self.source)?)
    }

    fn refuse_what_cannot_be_ported(&self) -> Result<()> {
        let refusal = if self.request.purpose == Purpose::Precompile {
            "so it cannot be precompiled; include it as text".into()
        } else if self.request.facts.is_gcc_or_clang {
            return Ok(());
        } else {
            let compiler = self.invocation.compiler.name();
            format!("which takes GCC or Clang, not {compiler}; name one with --compiler")
        };
        Err(format!("{} needs its process-group calls ported, {refusal}", self.source.name())
            .into())
    }

    fn advice_to_use_old(&self, code: &Code, translation: &Translation) -> Option<Warning> {
        let location = translation.call_that_old_changes.clone()?;
        let message = "in code this old, this setpgrp also gave up the terminal; use --old".into();
        (self.request.options.is_default() && self.looks_old(code))
            .then_some(Warning { location, message })
    }

    /// Judges by the rule of `pgrp scan`, with the source and its own headers for the tree.
    fn looks_old(&self, code: &Code) -> bool {
        let own_headers = code
            .own_files()
            .into_iter()
            .map(|name| file::start_of(OsStr::from_bytes(name).as_ref()));
        let mut texts = own_headers.chain([self.source.text.clone()]);
        !self.request.facts.is_cxx
            && raw::read(&self.source.text).has_old_definition
            && !texts.any(|text| raw::knows_c99(&text))
    }
}
