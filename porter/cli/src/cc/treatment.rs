//! Decides how one source is to reach the compiler.

use super::command_line::{Kind, Stage};
use super::first_run::FirstRun;
use super::invocation::{Invocation, mentions_a_name};
use super::link;
use super::preprocess::{self, Preprocessed};
use super::source::Source;
use crate::failure::Result;
use crate::file;
use pgrp_c_source::{
    Code, Edits, Facts, Header, Need, Purpose, Request, TraceLine, Translation, Warning,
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

pub struct Compilation {
    pub input: CompilerInput,
    pub facts: Facts,
    /// What was ported, for the build's last line.
    pub subjects: Vec<&'static str>,
}

pub enum CompilerInput {
    /// The compiler reads the user's own file, after a header of ours.
    Header(Header),
    /// It reads this in the file's place.
    Text(Vec<u8>),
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
    let examination = Examination { invocation, source, request, first_run };

    if examination.request.is_for_old_c() {
        let mut trace = old_preprocessor::remove_control_z(&mut text, &name);
        let code = Code::read(&text, &name);
        let macros = old_preprocessor::find_macros(&code);
        let has_old_macros = !macros.trace.is_empty() && source.input.kind == Kind::Source;
        if has_old_macros {
            trace.extend(macros.trace);
            messages.warnings.extend(macros.warnings);
        }
        messages.add_to_trace(|| trace);
        if !has_old_macros {
            return examination.treatment(&code, messages);
        }
        text = examination.preprocess_in_the_old_way(&code)?;
    }
    examination.treatment(&Code::read(&text, &name), messages)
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
}

impl Examination<'_> {
    fn preprocess_in_the_old_way(&self, code: &Code) -> Result<Vec<u8>> {
        let facts = &self.request.facts;
        let Preprocessed::Text(marked) =
            preprocess::text_with_old_macros(self.invocation, self.source, facts)?
        else {
            let fault = "has macros for an old preprocessor, and the compiler will not show them unexpanded";
            return Err(format!(
                "{} {fault}; rewrite those that have a parameter in quotes",
                code.name
            )
            .into());
        };
        let mut text = old_preprocessor::settle_marks(&marked);
        old_preprocessor::remove_control_z(&mut text, code.name);
        Ok(if facts.is_clang { text } else { render::with_renamings_of(code, &text) })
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
            return Ok(Treatment::Unchanged);
        }
        self.refuse_what_cannot_be_ported()?;

        let Translation { header, edits, names, .. } = translation;
        messages.add_to_trace(|| edits.trace(code));
        if purpose == Purpose::Print {
            return Ok(Treatment::Printed(Printing { text: code.text.to_vec(), edits, facts }));
        }
        let input = match header.filter(|_| self.can_be_given_a_header()) {
            Some(header) => CompilerInput::Header(header),
            None => CompilerInput::Text(render::for_compiling(code, &edits, &facts)),
        };
        Ok(Treatment::Compiled(Compilation { input, facts, subjects: names }))
    }

    fn can_be_given_a_header(&self) -> bool {
        self.source.input.kind != Kind::Preprocessed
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
        let check = preprocess::command(invocation, self.source, &["-fsyntax-only"]);
        Ok(!invocation.compiler.ask(check)?.status.success())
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
            && !texts.any(|text| raw::knows_todays_systems(&text))
    }
}
