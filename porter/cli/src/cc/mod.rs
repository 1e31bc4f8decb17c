//! `pgrp cc`: the plain compiler, except for a source whose calls the host would get wrong.
//!
//! 1. [`screening`] hands over, or refuses, a command that is not ours to vary.
//! 2. [`plan`] decides all that is to be done. It tries the plain command in [`first_run`], and if
//!    that is not enough, gives each source its [`language`] and its [`treatment`].
//! 3. The plan is carried out, by [`compile`], [`print`] or the plain compiler.

mod command_line;
mod compile;
mod compiler;
mod dependencies;
mod first_run;
mod invocation;
mod language;
mod layer;
mod link;
mod old_macros;
mod option_table;
mod plan;
mod preprocess;
mod print;
mod response_file;
mod screening;
mod source;
mod treatment;

use crate::failure::Result;
use crate::journal::Entry;
use crate::trace::Trace;
use crate::{arguments, child, stand_in};
use clap::ArgMatches;
use command_line::CommandLine;
use compiler::Compiler;
use invocation::Invocation;
use layer::Profile;
use pgrp_vocabulary::Options;
use plan::Plan;
use screening::Screening;
use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::ExitStatus;

pub fn main(matches: &ArgMatches) -> Result<ExitStatus> {
    let options = arguments::options_for_source(matches)?;
    let compiler = Compiler::choose(matches.get_one("compiler"))?;
    let trace = if matches.get_flag("trace") { Trace::ToStandardError } else { Trace::inherited() };
    run(compiler, options, trace, arguments::all(matches, "rest"))
}

/// Runs as a link that bears the `name` of a compiler, or of a launcher such as ccache.
pub fn stand_in(name: &OsStr, options: Options, mut given: Vec<OsString>) -> Result<ExitStatus> {
    let mut words = vec![name.to_owned()];
    if name.to_str().is_some_and(stand_in::is_launcher) {
        let launched = given.first().and_then(|word| Path::new(word).file_name()?.to_str());
        if !launched.is_some_and(stand_in::is_compiler) {
            return Err(Compiler::find(words)?.exec(given));
        }
        words.push(given.remove(0));
    }
    run(Compiler::behind(words)?, options, Trace::inherited(), given)
}

fn run(
    compiler: Compiler,
    options: Options,
    trace: Trace,
    mut given: Vec<OsString>,
) -> Result<ExitStatus> {
    let (options, trace_among_flags) = screening::take_our_flags(&mut given, options);
    let trace = trace_among_flags.or(trace);
    Profile::of(options).remove_obsolete_options(&mut given);
    let line = CommandLine::parse(&given);
    let options = screening::with_overlays_dialect(&line, options);
    if line.inputs().next().is_some() {
        Entry::Arrived.record();
        options.layer.option().map(|option| Entry::Layer(option.into()).record());
    }
    if screening::screen(&line, options)? == Screening::HandOver {
        return Err(compiler.exec(given));
    }
    let mut invocation = Invocation::new(compiler, options, &line, given)?;
    let _until_the_outputs_are_right = child::defer_signals();
    Plan::make(&mut invocation, &trace)?.carry_out(&invocation, &trace)
}
