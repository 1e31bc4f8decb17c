//! `-E`: ports what the user's own options make the preprocessor print.

use super::job::Job;
use super::option_table::Topic;
use super::survey::Route;
use super::{dependencies, preprocess};
use crate::child;
use crate::failure::Result;
use pgrp_c_source::{Code, layer, port, render};
use pgrp_vocabulary::Layer;
use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitStatus;

pub fn print(job: &Job, routes: &[Route]) -> Result<ExitStatus> {
    let mut printed = Vec::new();
    for (source, route) in job.sources.iter().zip(routes) {
        let mut command =
            preprocess::command(job, source, &job.line.about(&[Topic::Stage, Topic::Printing]));
        command.args(dependencies::options(&job.line, &source.input, false));
        let output = child::capture(command).map_err(|error| job.compiler.failure(&error))?;
        let _ = io::stderr().write_all(&output.stderr);
        if !output.status.success() {
            return Ok(output.status);
        }
        let Route::Ported(ported) = route else {
            printed.extend(output.stdout);
            continue;
        };
        let code = Code::read(&output.stdout);
        let mut edits = port::plan(&code, &ported.facts, job.options).edits;
        if job.options.layer > Layer::None && !ported.facts.is_clang && !ported.facts.is_cxx {
            layer::keep_own_functions(&code, &mut edits);
        }
        printed.extend(render::for_printing(&code, edits, &ported.facts));
    }
    let written = match job.line.output().filter(|path| *path != Path::new("-")) {
        Some(path) => fs::write(path, printed),
        None => io::stdout().write_all(&printed),
    };
    written.map_err(|error| format!("cannot write the preprocessed text: {error}"))?;
    Ok(ExitStatus::default())
}
