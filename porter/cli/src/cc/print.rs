//! `-E`: ports what the user's own options make the preprocessor print.

use super::invocation::Invocation;
use super::option_table::Topic;
use super::treatment::Printing;
use super::{dependencies, preprocess};
use crate::child;
use crate::failure::Result;
use pgrp_c_source::{Code, render};
use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitStatus;

/// `printings` has one entry for each source, which is `None` if that needs no porting.
pub fn print(invocation: &Invocation, printings: Vec<Option<Printing>>) -> Result<ExitStatus> {
    let mut printed = Vec::new();
    for (source, printing) in invocation.sources.iter().zip(printings) {
        let options = invocation.line.about(&[Topic::Stage, Topic::Printing]);
        let mut command = preprocess::command(invocation, source, &options);
        command.args(dependencies::options(&invocation.line, &source.input, false));
        let output =
            child::capture(command).map_err(|error| invocation.compiler.failure(&error))?;
        let _ = io::stderr().write_all(&output.stderr);
        if !output.status.success() {
            return Ok(output.status);
        }
        let ported = printing.and_then(|Printing { text, edits, facts }| {
            render::for_printing(&Code::read(&text, &source.name()), &edits, &facts, &output.stdout)
        });
        // A text whose macros are not expanded is still a source, and is ported when it is compiled.
        printed.extend(ported.unwrap_or(output.stdout));
    }
    let written = match invocation.line.output().filter(|path| *path != Path::new("-")) {
        Some(path) => fs::write(path, printed),
        None => io::stdout().write_all(&printed),
    };
    written.map_err(|error| format!("cannot write the preprocessed text: {error}"))?;
    Ok(ExitStatus::default())
}
