//! Compiles each ported source by itself, and then runs what is left of the command.

use super::command_line::{CommandLine, Input, Item, Kind, Stage};
use super::compiler::without_dependency_variables;
use super::job::Job;
use super::option_table::Topic;
use super::source::{Source, nameless_file};
use super::survey::{Port, Route, Way};
use super::{dependencies, layer, link, preprocess};
use crate::failure::{Failure, Result};
use crate::journal::Entry;
use crate::layout::Layout;
use pgrp_c_source::Facts;
use pgrp_c_source::port::Header;
use pgrp_vocabulary::Layer;
use std::ffi::OsString;
use std::fs::File;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use tempfile::TempPath;

/// A command's options may all have been for the part of it that has been split off.
const ALLOW_UNUSED_OPTIONS: &str = "-Qunused-arguments";
const QUIET_CLANG: [&str; 3] =
    [ALLOW_UNUSED_OPTIONS, "-Wno-unknown-warning-option", "-Wno-gnu-line-marker"];

pub fn compile(job: &Job, routes: Vec<Route>) -> Result<ExitStatus> {
    let stage = job.line.stage();
    // If an archive is missing, say so before any work is done.
    let archives = (stage == Stage::Link).then(|| link::find_archives(job)).transpose()?;
    let is_linked = matches!(stage, Stage::Link | Stage::PartialLink);
    let (mut rest, mut objects, mut is_clang) =
        (job.line.without(&[Topic::Database]), Vec::new(), false);
    for (source, route) in job.sources.iter().zip(routes) {
        let Route::Ported(port) = route else { continue };
        let object = is_linked.then(|| temporary_object(job, source)).transpose()?;
        let status = compile_one(job, source, &port, object.as_deref())?;
        if !status.success() {
            return Ok(status);
        }
        replace_input(&mut rest, &source.input, object.as_deref());
        objects.extend(object);
        is_clang = port.facts.is_clang;
    }
    if rest.inputs().next().is_none() {
        return Ok(ExitStatus::default());
    }
    job.sources.iter().for_each(Source::rewind);
    let mut words = rest.words();
    if is_clang {
        words.push(ALLOW_UNUSED_OPTIONS.into());
    }
    if let Some(archives) = archives {
        words = link::with_archives(job, words, archives);
    }
    job.compiler.run(job.compiler.command(words))
}

fn replace_input(line: &mut CommandLine, input: &Input, object: Option<&Path>) {
    let place =
        line.items.iter().position(|item| matches!(item, Item::Input(each) if each == input));
    let object = object.map(|path| Item::Input(Input::new(path.into(), None)));
    line.items.splice(place.map_or(0..0, |at| at..at + 1), object);
}

/// It is named as GCC names such a step, because coverage and debugging files are named after it.
fn temporary_object(job: &Job, source: &Source) -> Result<TempPath> {
    let mut path = job.line.output().map_or("a".into(), |output| output.as_os_str().to_owned());
    path.extend(["-".as_ref(), source.input.default_output("o").as_os_str()]);
    let is_beside_a_file =
        job.line.output().is_none_or(|output| output.is_file() || !output.exists());
    if is_beside_a_file && File::create_new(&path).is_ok() {
        return TempPath::try_from_path(path).map_err(Failure::of_temporary_file);
    }
    let elsewhere = tempfile::Builder::new().prefix("pgrp-").suffix(".o").tempfile();
    Ok(elsewhere.map_err(Failure::of_temporary_file)?.into_temp_path())
}

/// To `object` if there is one, and otherwise as the command says.
fn compile_one(
    job: &Job,
    source: &Source,
    port: &Port,
    object: Option<&Path>,
) -> Result<ExitStatus> {
    let status = preprocess_the_users_file(job, source, port)?;
    if !status.success() {
        return Ok(status);
    }
    let mut command = match &port.way {
        Way::Header(header) => by_header(job, source, header)?,
        Way::Text(text) => by_text(job, text, &port.facts)?,
    };
    match object {
        Some(_) => command.arg("-c"),
        None => command.args(job.line.about(&[Topic::Stage])),
    };
    if let Some(output) = object.map(Path::to_owned).or(job.line.output_of(&source.input)) {
        command.arg("-o").arg(output);
    }
    if port.facts.is_clang {
        command.args(QUIET_CLANG);
    }
    without_dependency_variables(&mut command);
    let status = job.compiler.run(command)?;
    if status.success() {
        let old_c = (job.options.layer == Layer::Old).then_some("old C");
        for what in port.subjects.iter().copied().chain(old_c) {
            Entry::Ported { what: what.into(), file: source.name() }.record();
        }
    }
    Ok(status)
}

/// For the dependency file, and for the preprocessor's warnings if the compile will not give them.
fn preprocess_the_users_file(job: &Job, source: &Source, port: &Port) -> Result<ExitStatus> {
    let owes_warnings = matches!(port.way, Way::Text(_)) && job.options.layer != Layer::Old;
    if source.input.kind == Kind::Preprocessed
        || !(owes_warnings || dependencies::are_wanted(&job.line))
    {
        return Ok(ExitStatus::default());
    }
    let mut command = preprocess::command(job, source, &["-E"]);
    command.args(dependencies::options(&job.line, &source.input, port.facts.is_clang));
    command
        .args((!owes_warnings).then_some("-w"))
        .args(port.facts.is_clang.then_some(ALLOW_UNUSED_OPTIONS));
    command.stdout(Stdio::null());
    job.compiler.run(command)
}

/// See include/pgrp/port.h.
fn by_header(job: &Job, source: &Source, header: &Header) -> Result<Command> {
    let path = Layout::find()?.header("port.h")?;
    let mut words: Vec<OsString> =
        vec![format!("-DPGRP_DECLARATIONS={}", header.declarations).into()];
    words.extend(header.macros.iter().map(|definition| format!("-D{definition}").into()));
    words.extend(["-include".into(), path.clone().into()]);
    words.extend(job.line.about(&[
        Topic::SideFile,
        Topic::Target,
        Topic::Preprocessor,
        Topic::General,
    ]));
    // After the program's own directories, and before the system's.
    words.extend(["-I".into(), path.with_extension("").into()]);
    Ok(job.compiler.command([words, source.words()].concat()))
}

fn by_text(job: &Job, text: &[u8], facts: &Facts) -> Result<Command> {
    // `zig cc` knows no language for preprocessed text, so it gets ours as a source.
    let (as_text, as_source) = match (facts.is_objective, facts.is_cxx) {
        (false, false) => ("cpp-output", "c"),
        (false, true) => ("c++-cpp-output", "c++"),
        (true, false) => ("objective-c-cpp-output", "objective-c"),
        (true, true) => ("objective-c++-cpp-output", "objective-c++"),
    };
    let mut command =
        job.compiler.command(job.line.about(&[Topic::SideFile, Topic::Target, Topic::General]));
    if job.options.layer == Layer::Old && !facts.is_cxx {
        command.args(layer::for_compiling_old_c(facts));
    }
    command.args(["-x", if job.compiler.is_zig() { as_source } else { as_text }, "-"]);
    command.stdin(nameless_file(text)?);
    Ok(command)
}
