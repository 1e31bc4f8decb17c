//! `pgrp cc`: the plain compiler, except for a source whose calls the host would get wrong.
//!
//! 1. [`screening`] hands over, or refuses, a command that is not ours to vary.
//! 2. [`link`] looks at the objects that a link is given.
//! 3. [`trial`] runs the plain command. If its output has none of the names, that is all.
//! 4. [`survey`] asks the preprocessor what each source says, and chooses a route for it.
//! 5. [`ported`] compiles by those routes, or [`printed`] prints by them.

mod command_line;
mod compiler;
mod dependencies;
mod job;
mod layer;
mod link;
mod option_table;
mod ported;
mod preprocess;
mod printed;
mod response_file;
mod screening;
mod source;
mod survey;
mod trial;

use crate::failure::{Result, say};
use crate::journal::Entry;
use crate::{arguments, child, stand_in};
use clap::ArgMatches;
use command_line::{CommandLine, Stage};
use compiler::Compiler;
use job::Job;
use link::Archive;
use pgrp_vocabulary::{Layer, Options};
use screening::Screening;
use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::{ExitStatus, Stdio};
use survey::Route;
use trial::Trial;

pub fn main(matches: &ArgMatches) -> Result<ExitStatus> {
    let options = arguments::options_for_source(matches)?;
    let compiler = Compiler::choose(matches.get_one("compiler"))?;
    compile(compiler, options, arguments::all(matches, "rest"))
}

/// As a link that bears the `name` of a compiler, or of a launcher such as ccache.
pub fn stand_in(name: &OsStr, options: Options, mut given: Vec<OsString>) -> Result<ExitStatus> {
    let mut words = vec![name.to_owned()];
    if name.to_str().is_some_and(stand_in::is_launcher) {
        let launched = given.first().and_then(|word| Path::new(word).file_name()?.to_str());
        if !launched.is_some_and(stand_in::is_compiler) {
            return Err(Compiler::find(words)?.exec(given));
        }
        words.push(given.remove(0));
    }
    compile(Compiler::behind(words)?, options, given)
}

fn compile(compiler: Compiler, options: Options, mut given: Vec<OsString>) -> Result<ExitStatus> {
    let options = screening::take_layer(&mut given, options);
    let line = CommandLine::parse(&given);
    let options = screening::with_overlays_dialect(&line, options);
    if line.inputs().next().is_some() {
        Entry::Arrived.record();
    }
    if screening::screen(&line, options)? == Screening::HandOver {
        return Err(compiler.exec(given));
    }
    let job = Job::new(compiler, options, &line, given)?;
    let archive = link::examine_inputs(&job);
    let _until_the_outputs_are_right = child::defer_signals();
    carry_out(job, archive)
}

fn carry_out(job: Job, archive: Archive) -> Result<ExitStatus> {
    let attempt = match trial::run(&job, archive)? {
        Trial::Sufficient(status) => return Ok(status),
        Trial::Doubtful(attempt) => Some(attempt),
        Trial::NotWorthIt => None,
    };
    let is_rejected = attempt.as_ref().map(trial::Attempt::is_rejected);
    let surveys = job.sources.iter().map(|source| survey::route(&job, source, is_rejected));
    let routes = surveys.collect::<Result<Vec<Route>>>()?;

    if routes.contains(&Route::LacksOurHeader) {
        return carry_out(job.offering_our_header()?, archive);
    }
    if let Some(failure) = fault_in_old_headers(&job, &routes)? {
        return Ok(failure);
    }
    if routes.iter().any(Route::is_ported) {
        return match job.line.stage() {
            Stage::Print => printed::print(&job, &routes),
            _ => ported::compile(&job, routes),
        };
    }
    let is_unsure = job.sources.iter().zip(&routes).any(|(source, route)| {
        *route == Route::Unreadable && (attempt.is_some() || job::mentions_a_name(&source.text))
    });
    let status = match attempt {
        Some(attempt) => attempt.accept()?,
        None => link::run_plain(&job, if is_unsure { Archive::Needed } else { archive })?,
    };
    if is_unsure && status.success() {
        let (name, cure) =
            (job.compiler.name(), "use GCC or Clang, with options that also work with -E");
        say("cc", &format!("warning: `{name} -E` failed, so no call was ported; {cure}"));
    }
    Ok(status)
}

/// Shows why a source cannot be preprocessed under `--old`. The plain compiler would bury that under
/// errors about habits that `--old` covers.
fn fault_in_old_headers(job: &Job, routes: &[Route]) -> Result<Option<ExitStatus>> {
    let is_compiling = !matches!(job.line.stage(), Stage::Print | Stage::List);
    let unreadable = job.sources.iter().zip(routes).find(|(_, route)| **route == Route::Unreadable);
    let Some((source, _)) = unreadable.filter(|_| is_compiling && job.options.layer == Layer::Old)
    else {
        return Ok(None);
    };
    let mut command = preprocess::command(job, source, &["-E", "-w"]);
    command.stdout(Stdio::null());
    Ok(Some(job.compiler.run(command)?).filter(|status| !status.success()))
}
