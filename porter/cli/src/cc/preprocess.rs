//! Asks the compiler's own preprocessor what a source says.

use super::command_line::Kind;
use super::invocation::{Invocation, OUR_HEADERS, mentions};
use super::option_table::Topic;
use super::source::{Source, nameless_file};
use crate::failure::Result;
use pgrp_c_source::Facts;
use std::ffi::OsString;
use std::process::Command;

pub enum Preprocessed {
    /// With its macros' definitions.
    Text(Vec<u8>),
    LacksOurHeader,
    Failed,
}

/// Makes a command with the options that bear on what a source says, then `more`, then the source.
pub fn command(
    invocation: &Invocation,
    source: &Source,
    more: &[impl Into<OsString> + Clone],
) -> Command {
    let mut words = invocation.line.about(&[Topic::Target, Topic::Preprocessor, Topic::General]);
    words.extend(more.iter().cloned().map(Into::into));
    invocation.compiler.command([words, source.words()].concat())
}

/// Whether the compiler takes the user's file as it lies.
pub fn is_accepted_unchanged(invocation: &Invocation, source: &Source) -> Result<bool> {
    Ok(invocation.compiler.ask(command(invocation, source, &["-fsyntax-only"]))?.status.success())
}

/// Preprocesses a source, and keeps its macros' definitions.
pub fn text(invocation: &Invocation, source: &Source) -> Result<Preprocessed> {
    if source.input.kind != Kind::Preprocessed {
        return ask(invocation, command(invocation, source, &["-E", "-dD", "-w"]));
    }
    // Of the two compilers, only Clang expands macros in such a file.
    match mentions(&source.text, "define") && predefined(invocation)?.is_clang {
        true => {
            again(invocation, &source.text, &["-x", if source.input.is_cxx { "c++" } else { "c" }])
        }
        false => Ok(Preprocessed::Text(source.text.clone())),
    }
}

/// Preprocesses a text that already has its headers in it.
fn again(invocation: &Invocation, text: &[u8], more: &[&str]) -> Result<Preprocessed> {
    let mut command =
        invocation.compiler.command(invocation.line.about(&[Topic::Target, Topic::General]));
    let macros = ["-D", "-U"]
        .map(|name| invocation.line.values(name).flat_map(move |value| [name.as_ref(), value]));
    command.args(macros.into_iter().flatten());
    command.args(["-E", "-dD", "-w"]).args(more).arg("-").stdin(nameless_file(text)?);
    ask(invocation, command)
}

pub fn ask(invocation: &Invocation, command: Command) -> Result<Preprocessed> {
    let output = invocation.compiler.ask(command)?;
    let lacks_ours = || OUR_HEADERS.iter().any(|header| mentions(&output.stderr, header));
    Ok(match output.status.success() {
        true if output.stdout.trim_ascii_start().starts_with(b"#") => {
            Preprocessed::Text(output.stdout)
        }
        false if !invocation.offers_our_headers && lacks_ours() => Preprocessed::LacksOurHeader,
        _ => Preprocessed::Failed,
    })
}

/// Asks the compiler for the macros that it defines by itself.
pub fn predefined(invocation: &Invocation) -> Result<Facts> {
    predefined_with(invocation, &[Topic::Target])
}

/// The same, under the command's own `-std`.
pub fn predefined_in_the_language(invocation: &Invocation) -> Result<Facts> {
    predefined_with(invocation, &[Topic::Target, Topic::General])
}

fn predefined_with(invocation: &Invocation, topics: &[Topic]) -> Result<Facts> {
    let mut command = invocation.compiler.command(invocation.line.about(topics));
    command.args(["-E", "-dM", "-x", "c", "/dev/null"]);
    Ok(Facts::read(&invocation.compiler.ask(command)?.stdout))
}
