//! Compiles each ported source by itself, and then runs what is left of the command.

use super::command_line::{CommandLine, Input, Item, Kind, Stage};
use super::compiler::without_dependency_variables;
use super::invocation::Invocation;
use super::option_table::Topic;
use super::source::{Source, nameless_file};
use super::{dependencies, link, preprocess, screening};
use crate::failure::{Failure, Result};
use crate::journal::Entry;
use crate::layout::Layout;
use pgrp_c_source::{Facts, Header};
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use tempfile::TempPath;

pub struct Compilation {
    pub input: CompilerInput,
    pub facts: Facts,
    /// What was ported, for the build's last line.
    pub subjects: Vec<&'static str>,
}

pub enum CompilerInput {
    /// The compiler reads the user's own file, after the layer's header and these declarations.
    Source(String),
    /// It reads that file after a header that binds the calls.
    Header(Header),
    /// It reads this in the file's place.
    Text(Vec<u8>),
}

/// A command's options may all have been for the part of it that has been split off.
const ALLOW_UNUSED_OPTIONS: &str = "-Qunused-arguments";
const QUIET_CLANG: [&str; 3] =
    [ALLOW_UNUSED_OPTIONS, "-Wno-unknown-warning-option", "-Wno-gnu-line-marker"];

/// `compilations` has one entry for each source, which is `None` if that needs no porting.
pub fn compile(
    invocation: &Invocation,
    compilations: Vec<Option<Compilation>>,
) -> Result<ExitStatus> {
    let stage = invocation.line.stage();
    // If an archive is missing, say so before any work is done.
    let archives = (stage == Stage::Link).then(|| link::find_archives(invocation)).transpose()?;
    let is_linked = matches!(stage, Stage::Link | Stage::PartialLink);
    let (mut rest, mut objects, mut is_clang) =
        (invocation.line.without(&[Topic::Database]), Vec::new(), false);
    for (source, compilation) in invocation.sources.iter().zip(compilations) {
        let Some(compilation) = compilation else { continue };
        let object = is_linked.then(|| temporary_object(invocation, source)).transpose()?;
        let status = compile_one(invocation, source, &compilation, object.as_deref())?;
        if !status.success() {
            return Ok(status);
        }
        replace_input(&mut rest, &source.input, object.as_deref());
        objects.extend(object);
        is_clang = compilation.facts.is_clang;
    }
    if rest.inputs().next().is_none() {
        return Ok(ExitStatus::default());
    }
    invocation.sources.iter().for_each(Source::rewind);
    let mut words = rest.words();
    if is_clang {
        words.push(ALLOW_UNUSED_OPTIONS.into());
    }
    if let Some(archives) = archives {
        words = link::with_archives(invocation, words, archives);
    }
    invocation.compiler.run(invocation.compiler.command(words))
}

fn replace_input(line: &mut CommandLine, input: &Input, object: Option<&Path>) {
    let place =
        line.items.iter().position(|item| matches!(item, Item::Input(each) if each == input));
    let object = object.map(|path| Item::Input(Input::new(path.into(), None)));
    line.items.splice(place.map_or(0..0, |at| at..at + 1), object);
}

/// Makes the object of a source that is to be linked. It is named as GCC names such a step,
/// because coverage and debugging files are named after it.
fn temporary_object(invocation: &Invocation, source: &Source) -> Result<TempPath> {
    let mut path =
        invocation.line.output().map_or("a".into(), |output| output.as_os_str().to_owned());
    path.extend(["-".as_ref(), source.input.default_output("o").as_os_str()]);
    let is_beside_a_file =
        invocation.line.output().is_none_or(|output| output.is_file() || !output.exists());
    if is_beside_a_file && File::create_new(&path).is_ok() {
        return TempPath::try_from_path(path).map_err(Failure::of_temporary_file);
    }
    let elsewhere = tempfile::Builder::new().prefix("pgrp-").suffix(".o").tempfile();
    Ok(elsewhere.map_err(Failure::of_temporary_file)?.into_temp_path())
}

/// Compiles to `object` if there is one, and otherwise as the command says.
fn compile_one(
    invocation: &Invocation,
    source: &Source,
    compilation: &Compilation,
    object: Option<&Path>,
) -> Result<ExitStatus> {
    let status = preprocess_the_users_file(invocation, source, compilation)?;
    if !status.success() {
        return Ok(status);
    }
    let (mut command, _text) = command(invocation, source, compilation)?;
    command.args(invocation.line.about(&[Topic::SideFile]));
    match object {
        Some(_) => command.arg("-c"),
        None => command.args(invocation.line.about(&[Topic::Stage])),
    };
    if let Some(output) = object.map(Path::to_owned).or(invocation.line.output_of(&source.input)) {
        command.arg("-o").arg(output);
    }
    without_dependency_variables(&mut command);
    let status = invocation.compiler.run(command)?;
    if status.success() && !screening::is_probe(&invocation.line) {
        for &what in &compilation.subjects {
            Entry::Ported { what: what.into(), file: source.name() }.record();
        }
    }
    Ok(status)
}

pub fn is_accepted(
    invocation: &Invocation,
    source: &Source,
    compilation: &Compilation,
) -> Result<bool> {
    let (mut command, _text) = command(invocation, source, compilation)?;
    command.arg("-fsyntax-only");
    Ok(invocation.compiler.ask(command)?.status.success())
}

/// Makes the command, but for its stage and its outputs. It reads any file that comes with it.
fn command(
    invocation: &Invocation,
    source: &Source,
    compilation: &Compilation,
) -> Result<(Command, Option<TempPath>)> {
    let (mut command, text) = match &compilation.input {
        CompilerInput::Source(declarations) => {
            let definition = format!("-DPGRP_OLD_DECLARATIONS={declarations}");
            (preprocess::command(invocation, source, &[definition]), None)
        }
        CompilerInput::Header(header) => (by_header(invocation, source, header)?, None),
        CompilerInput::Text(text) => by_text(invocation, source, text, &compilation.facts)?,
    };
    if compilation.facts.is_clang {
        command.args(QUIET_CLANG);
        command.args(invocation.layer.for_clang.iter().filter(|_| !compilation.facts.is_cxx));
    }
    Ok((command, text))
}

/// Writes the dependency file, and gives the preprocessor's warnings if the compile will not.
fn preprocess_the_users_file(
    invocation: &Invocation,
    source: &Source,
    compilation: &Compilation,
) -> Result<ExitStatus> {
    let owes_warnings =
        matches!(compilation.input, CompilerInput::Text(_)) && !invocation.line.has(&["-w"]);
    if source.input.kind == Kind::Preprocessed
        || !(owes_warnings || dependencies::are_wanted(&invocation.line))
    {
        return Ok(ExitStatus::default());
    }
    let mut command = preprocess::command(invocation, source, &["-E"]);
    command.args(dependencies::options(
        &invocation.line,
        &source.input,
        compilation.facts.is_clang,
    ));
    command
        .args((!owes_warnings).then_some("-w"))
        .args(compilation.facts.is_clang.then_some(ALLOW_UNUSED_OPTIONS));
    command.stdout(Stdio::null());
    invocation.compiler.run(command)
}

/// Makes the command that compiles the user's file after include/pgrp/port.h.
fn by_header(invocation: &Invocation, source: &Source, header: &Header) -> Result<Command> {
    let path = Layout::find()?.header("port.h")?;
    let mut words: Vec<OsString> =
        vec![format!("-DPGRP_DECLARATIONS={}", header.declarations).into()];
    words.extend(header.macros.iter().map(|definition| format!("-D{definition}").into()));
    words.extend(["-include".into(), path.clone().into()]);
    words.extend(invocation.line.about(&[Topic::Target, Topic::Preprocessor, Topic::General]));
    // After the program's own directories, and before the system's.
    words.extend(["-I".into(), path.with_extension("").into()]);
    Ok(invocation.compiler.command([words, source.words()].concat()))
}

/// Makes the command that compiles rewritten text.
fn by_text(
    invocation: &Invocation,
    source: &Source,
    text: &[u8],
    facts: &Facts,
) -> Result<(Command, Option<TempPath>)> {
    // `zig cc` knows no language for preprocessed text, so it gets ours as a source.
    let (as_text, as_source) = match (facts.is_objective, facts.is_cxx) {
        (false, false) => ("cpp-output", "c"),
        (false, true) => ("c++-cpp-output", "c++"),
        (true, false) => ("objective-c-cpp-output", "objective-c"),
        (true, true) => ("objective-c++-cpp-output", "objective-c++"),
    };
    let mut command =
        invocation.compiler.command(invocation.line.about(&[Topic::Target, Topic::General]));
    command.args(source.standard);
    // The assembler then starts while the compiler works, and needs no file.
    if invocation.layer.reads_all_c && invocation.line.about(&[Topic::SideFile]).is_empty() {
        command.arg("-pipe");
    }
    command.args(["-x", if invocation.compiler.is_zig() { as_source } else { as_text }]);
    if !invocation.compiler.is_launched() {
        command.arg("-").stdin(nameless_file(text)?);
        return Ok((command, None));
    }
    // ccache and its like pass over a compile that reads standard input.
    let suffix = if facts.is_cxx { ".ii" } else { ".i" };
    let file = tempfile::Builder::new().prefix("pgrp-").suffix(suffix).tempfile();
    let path = file.map_err(Failure::of_temporary_file)?.into_temp_path();
    fs::write(&path, text).map_err(Failure::of_temporary_file)?;
    command.arg(&path);
    Ok((command, Some(path)))
}
