//! `pgrp build`: runs a command with every compiler on `PATH` leading through `pgrp cc`, and then
//! says what came of it.

mod command_line;
mod links;
mod outcome;

use crate::failure::{Failure, Result, say};
use crate::trace::BuildTrace;
use crate::{arguments, child, journal, program, stand_in};
use clap::ArgMatches;
use links::Links;
use outcome::Outcome;
use pgrp_vocabulary::Options;
use std::env;
use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, ExitStatus};

pub fn main(matches: &ArgMatches) -> Result<ExitStatus> {
    let options = arguments::options_for_source(matches)?;
    let words = arguments::all(matches, "rest");
    stand_in::step_aside();
    let links = Links::make(options)?;
    let journal = tempfile::Builder::new().prefix("pgrp-").tempfile();
    let journal = journal.map_err(Failure::of_temporary_file)?;
    let started = journal.as_file().metadata().and_then(|status| status.modified());
    let started = started.map_err(Failure::of_temporary_file)?;

    program::export("PATH", Some(&links.before_the_search_path()?));
    let trace = matches.get_flag("trace").then(BuildTrace::start).transpose()?;
    let status = run(&words, options, journal.path())?;
    trace.into_iter().for_each(BuildTrace::show);

    let mut outcome = Outcome::read(journal.path());
    outcome.examine_the_tree(&words, started, options);
    for line in outcome.lines(&words, status) {
        say("build", &line);
    }
    Ok(status)
}

fn run(words: &[OsString], options: Options, journal: &Path) -> Result<ExitStatus> {
    let cannot_run = |error| Failure::to_run(&words[0], &error);
    let mut command = Command::new(program::find(&words[0], |_| true).map_err(cannot_run)?);
    command.arg0(&words[0]).args(&words[1..]);
    command.env(stand_in::OPTIONS_VARIABLE, options.to_string()).env(journal::VARIABLE, journal);
    // A ccache that is named by its path runs before us, and must not mix up the dialects.
    let namespace = env::var("CCACHE_NAMESPACE").unwrap_or_default();
    command.env("CCACHE_NAMESPACE", format!("{namespace}pgrp-{options}"));
    command.envs(answers_for_autoconf(options).filter(|(name, _)| env::var_os(name).is_none()));
    // SAFETY: does nothing. It makes Rust use execvp, which gives the shell a script with no `#!`.
    unsafe { command.pre_exec(|| Ok(())) };
    child::run(command).map_err(cannot_run)
}

/// autoconf's probes call one form and see whether that builds or works. In `auto` both would.
fn answers_for_autoconf(options: Options) -> impl Iterator<Item = (&'static str, &'static str)> {
    let host_is_bsd = env::consts::OS.ends_with("bsd") || env::consts::OS == "dragonfly";
    let takes_arguments =
        options.dialect.map_or([host_is_bsd, false], |dialect| [dialect.takes_arguments(); 2]);
    let answers = takes_arguments.map(|takes_arguments| if takes_arguments { "no" } else { "yes" });
    ["ac_cv_func_setpgrp_void", "ac_cv_func_getpgrp_void"].into_iter().zip(answers)
}
