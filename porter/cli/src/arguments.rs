//! The command line.

use crate::dialect::Subject;
use crate::failure::Result;
use crate::stand_in;
use clap::builder::{OsStringValueParser, PossibleValue, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use pgrp_vocabulary::{Layer, Options};
use std::ffi::{OsStr, OsString};

/// The trace file that the preload takes to mean descriptor 2.
pub const STDERR: &str = "/dev/stderr";

/// Offers the dialects to help and completion, but takes any word: `Subject::parse` has the
/// better error, and also serves `PGRP_DIALECT`.
#[derive(Clone)]
struct DialectWord(Subject);

impl TypedValueParser for DialectWord {
    type Value = OsString;

    fn parse_ref(
        &self,
        _: &Command,
        _: Option<&Arg>,
        word: &OsStr,
    ) -> clap::error::Result<OsString> {
        Ok(word.to_owned())
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.choices().map(PossibleValue::new)))
    }
}

fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help).value_parser(OsStringValueParser::new())
}

fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::SetTrue)
}

fn rest(value: &'static str, help: &'static str) -> Arg {
    Arg::new("rest")
        .value_name(value)
        .help(help)
        .num_args(1..)
        .trailing_var_arg(true)
        .value_parser(OsStringValueParser::new())
}

/// What `cc` and `build` share.
fn source_options() -> [Arg; 4] {
    [
        flag("old", "Supply what old programs expect: BSD's and System V's job control, and old C"),
        option("dialect", "D", "What the source was written for [default: auto]")
            .value_parser(DialectWord(Subject::Source)),
        flag("old-bsd", "Supply only 4.3BSD's job control: union wait, sigblock, sgtty"),
        flag("trace", "Print each rewrite of the source, with its file, line and rule"),
    ]
}

fn scan() -> Command {
    let paths =
        Arg::new("paths").value_name("PATH").help("A source, a binary, or a directory of them");
    Command::new("scan")
        .about("Say which command a program needs, if any")
        .after_help("Example: pgrp scan .")
        .args_override_self(true)
        .arg(flag("all", "Print a line for every finding, however many there are"))
        .arg(flag("json", "Print one JSON object"))
        .arg(
            paths
                .required(true)
                .num_args(1..)
                .value_parser(OsStringValueParser::new())
                .value_hint(ValueHint::AnyPath),
        )
}

fn build() -> Command {
    Command::new("build")
        .about("Run a build in which every C and C++ compiler on PATH leads through pgrp cc")
        .after_help("Example: pgrp build --old make")
        .args_override_self(true)
        .args(source_options())
        .arg(
            rest("COMMAND", "The command, then its arguments")
                .required(true)
                .value_hint(ValueHint::CommandWithArguments),
        )
}

fn cc() -> Command {
    Command::new("cc")
        .about("Compile and link as cc does, with the setpgrp and getpgrp that the source expects")
        .after_help("Example: pgrp cc --old old.c")
        .disable_help_flag(true)
        .args_override_self(true)
        .args(source_options())
        .arg(
            option("compiler", "CC", "The compiler to run [default: $CC, or cc]")
                .value_hint(ValueHint::CommandName),
        )
        .arg(
            rest("COMPILER-ARGUMENTS", "Passed to the compiler; pgrp's own options come first")
                .allow_hyphen_values(true)
                .value_hint(ValueHint::AnyPath),
        )
}

fn run() -> Command {
    Command::new("run")
        .about("Run an old binary with the setpgrp and getpgrp that it expects")
        .after_help("Example: pgrp run --trace ./old-shell")
        .args_override_self(true)
        .arg(
            option(
                "dialect",
                "D",
                "What the binary was written for [default: what its calls show]",
            )
            .value_parser(DialectWord(Subject::Binary)),
        )
        .arg(
            option(
                "legacy",
                "PATH",
                "An old program, library or directory [default: PROGRAM alone]",
            )
            .action(ArgAction::Append)
            .value_hint(ValueHint::AnyPath),
        )
        .arg(
            option("trace", "FILE", "Append each process-group call to FILE [default: stderr]")
                .num_args(0..=1)
                .require_equals(true)
                .default_missing_value(STDERR)
                .value_hint(ValueHint::FilePath),
        )
        .arg(
            rest("PROGRAM", "The program, then its arguments")
                .required(true)
                .value_hint(ValueHint::CommandWithArguments),
        )
}

pub fn command() -> Command {
    let shell = Arg::new("shell").required(true).value_parser(value_parser!(clap_complete::Shell));
    Command::new("pgrp")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Gives old programs the process-group calls that they were written for")
        .after_help("Start with `pgrp scan .`, and see pgrp(1).")
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommand(scan())
        .subcommand(build())
        .subcommand(cc())
        .subcommand(run())
        .subcommand(Command::new("completions").about("Print a shell's completions").arg(shell))
}

/// `pgrp cc --help`, and nothing longer, is ours: `-h` and `--help=warnings` are the compiler's.
pub fn parse(command: &mut Command, words: &[&OsStr]) -> clap::error::Result<ArgMatches> {
    match words {
        [_, cc, help] if *cc == "cc" && *help == "--help" => {
            command.try_get_matches_from_mut(["pgrp", "help", "cc"])
        }
        _ => command.try_get_matches_from_mut(words),
    }
}

/// Every value of an argument.
pub fn all(matches: &ArgMatches, name: &str) -> Vec<OsString> {
    matches.get_many(name).into_iter().flatten().cloned().collect()
}

/// The options of `cc` or `build`, with an enclosing `pgrp build`'s for what they leave out.
pub fn options_for_source(matches: &ArgMatches) -> Result<Options> {
    let mut options = stand_in::inherited_options();
    if let Some(word) = matches.get_one::<OsString>("dialect") {
        options.dialect = Subject::Source.parse(word)?;
    }
    for (layer, _) in Layer::OPTIONS.into_iter().filter(|(_, name)| matches.get_flag(name)) {
        options.layer = options.layer.max(layer);
    }
    Ok(options)
}
