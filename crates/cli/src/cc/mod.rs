//! `pgrp cc`: execs the compiler with the overlay before its arguments and libpgrp.a after them.

mod command_line;
mod compiler;
mod lexer;
mod plan;
mod survey;
mod uses;

use crate::arguments;
use crate::dialect::Subject;
use crate::failure::Result;
use crate::layout::{Layout, Libraries};
use crate::target::Target;
use clap::ArgMatches;
use command_line::CommandLine;
use compiler::Compiler;
use std::convert::Infallible;
use std::ffi::OsString;

pub fn main(matches: &ArgMatches) -> Result<Infallible> {
    let word = matches.get_one::<OsString>("dialect").map_or("auto".as_ref(), OsString::as_os_str);
    let dialect = Subject::Source.parse(word)?;
    let compiler = Compiler::choose(matches.get_one("compiler"))?;
    let given = arguments::all(matches, "rest");
    let line = CommandLine::parse(&given);
    if !line.compiles_c() && !line.links() {
        return Err(compiler.exec(given));
    }

    // Asking the compiler for its target takes time, so ask only if the answer matters.
    let layout = Layout::find()?;
    let first = &layout.libraries[0];
    let alike = layout.libraries.iter().all(|it| it.forced_unsupported == first.forced_unsupported);
    let libraries =
        if alike && !line.links() { first } else { libraries_for(&layout, &compiler, &line)? };

    let (mut words, mut paths) = (Vec::<OsString>::new(), Vec::<OsString>::new());
    if line.compiles_c() {
        // Not -isystem, which `zig cc` searches after its own libc.
        paths.extend(["-I".into(), layout.include.join("pgrp/overlay").into()]);
        paths.extend(["-idirafter".into(), layout.include.clone().into()]);
        words.extend(["-include".into(), layout.overlay_header()?.into()]);
        words.extend(survey::flags(&compiler, &paths, &line, dialect));
        if let Some(dialect) = dialect {
            words.push(format!("-DPGRP_DIALECT_{}", dialect.name.to_uppercase()).into());
        }
        if libraries.forced_unsupported {
            words.push("-DPGRP_NO_JOB_CONTROL".into());
        }
    }
    // The program's own header directories come before ours.
    words.extend(if line.takes_more_options { [given, paths] } else { [paths, given] }.concat());
    if line.links() {
        if line.names_a_language {
            words.extend(["-x".into(), "none".into()]);
        }
        if line.has("-shared") && libraries.triple.contains("linux") {
            // The program's library gains no exports.
            words.push("-Wl,--exclude-libs,libpgrp.a".into());
        }
        words.push(libraries.archive()?.into());
    }
    Err(compiler.exec(words))
}

/// The libraries for the target that this command compiles for.
fn libraries_for<'a>(
    layout: &'a Layout,
    compiler: &Compiler,
    line: &CommandLine,
) -> Result<&'a Libraries> {
    let triple = compiler.triple(line).unwrap_or_else(Target::host_triple);
    let target = Target::parse(&triple);
    // One archive suits both of Linux's libcs, but prefer the one that was built for this one.
    let musl = triple.contains("musl") || compiler.name().contains("musl");
    let suitable = layout.libraries.iter().filter(|each| Target::parse(&each.triple) == target);
    suitable.min_by_key(|each| each.triple.contains("musl") != musl).ok_or_else(|| {
        let installed: Vec<&str> = layout.libraries.iter().map(|each| &*each.triple).collect();
        format!(
            "{} builds for {triple}, but libpgrp.a is installed only for {}; \
             run `make install TARGET=...` in pgrp's source tree with that target's Rust triple",
            compiler.name(),
            installed.join(", ")
        )
        .into()
    })
}
