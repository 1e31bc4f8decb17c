//! Asks the compiler's own preprocessor what a source says.

use super::command_line::Kind;
use super::job::{Job, OUR_HEADERS, mentions};
use super::option_table::Topic;
use super::source::{Source, nameless_file};
use crate::failure::Result;
use pgrp_c_source::{Facts, rules};
use std::ffi::OsString;
use std::process::Command;

pub enum Answer {
    /// With its macros' definitions.
    Text(Vec<u8>),
    LacksOurHeader,
    Failed,
}

/// A command with the options that bear on what a source says, then `more`, then the source.
pub fn command(job: &Job, source: &Source, more: &[impl Into<OsString> + Clone]) -> Command {
    let mut words = job.line.about(&[Topic::Target, Topic::Preprocessor, Topic::General]);
    words.extend(more.iter().cloned().map(Into::into));
    job.compiler.command([words, source.words()].concat())
}

pub fn text(job: &Job, source: &Source) -> Result<Answer> {
    if source.input.kind != Kind::Preprocessed {
        return ask(job, command(job, source, &["-E", "-dD", "-w"]));
    }
    // Of the two compilers, only Clang expands macros in such a file.
    match mentions(&source.text, "define") && predefined(job)?.is_clang {
        true => again(job, &source.text, &["-x", if source.input.is_cxx { "c++" } else { "c" }]),
        false => Ok(Answer::Text(source.text.clone())),
    }
}

/// The same, with marks on the macros that need an old preprocessor. That takes a text with
/// the headers in it and the macros not yet expanded, which each compiler gives in its own way.
pub fn text_with_old_macros(job: &Job, source: &Source, facts: &Facts) -> Result<Answer> {
    let (first, second): (&str, &[&str]) = match facts.is_clang {
        true => ("-frewrite-includes", &["-x", "c"]),
        false => ("-fdirectives-only", &["-fpreprocessed", "-fdirectives-only", "-x", "c"]),
    };
    let Answer::Text(unexpanded) = ask(job, command(job, source, &["-E", "-w", first]))? else {
        return Ok(Answer::Failed);
    };
    again(job, &rules::mark_macros(&unexpanded), second)
}

/// Preprocesses a text that already has its headers in it.
fn again(job: &Job, text: &[u8], more: &[&str]) -> Result<Answer> {
    let mut command = job.compiler.command(job.line.about(&[Topic::Target, Topic::General]));
    let macros = ["-D", "-U"]
        .map(|name| job.line.values(name).flat_map(move |value| [name.as_ref(), value]));
    command.args(macros.into_iter().flatten());
    command.args(["-E", "-dD", "-w"]).args(more).arg("-").stdin(nameless_file(text)?);
    ask(job, command)
}

fn ask(job: &Job, command: Command) -> Result<Answer> {
    let output = job.compiler.ask(command)?;
    let lacks_ours = || OUR_HEADERS.iter().any(|header| mentions(&output.stderr, header));
    Ok(match output.status.success() {
        true if output.stdout.trim_ascii_start().starts_with(b"#") => Answer::Text(output.stdout),
        false if !job.offers_our_header && lacks_ours() => Answer::LacksOurHeader,
        _ => Answer::Failed,
    })
}

pub fn predefined(job: &Job) -> Result<Facts> {
    let mut command = job.compiler.command(job.line.about(&[Topic::Target]));
    command.args(["-E", "-dM", "-x", "c", "/dev/null"]);
    Ok(Facts::read(&job.compiler.ask(command)?.stdout))
}
