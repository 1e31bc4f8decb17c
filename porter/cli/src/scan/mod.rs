//! `pgrp scan`: reads sources and binaries, runs nothing, and names the command to use.

mod advice;
mod file;
mod finding;
mod json;
mod listing;
mod project;
mod report;
mod survey;
mod tree;
mod walk;
mod weighing;

use crate::arguments;
use crate::failure::{Failure, Result};
use clap::ArgMatches;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::{env, fs};

pub fn main(matches: &ArgMatches) -> Result<i32> {
    let paths = arguments::all(matches, "paths");
    for path in &paths {
        fs::symlink_metadata(path)
            .map_err(|error| format!("cannot scan '{}': {error}", path.display()))?;
    }
    let mut walk = walk::Walk::default();
    paths.iter().for_each(|path| walk.argument(path.as_ref()));
    let survey = walk.finish();
    let advice = advice::of(&survey);

    let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || env::var_os("TERM").is_some_and(|name| name == "dumb");
    let mut out = BufWriter::new(io::stdout().lock());
    let written = match matches.get_flag("json") {
        true => json::write(&mut out, &survey, &advice),
        false => {
            let style = report::Style {
                has_colour: io::stdout().is_terminal() && !is_refused,
                shows_all: matches.get_flag("all"),
            };
            report::write(&mut out, &survey, &advice, style)
        }
    };
    written
        .and_then(|()| out.flush())
        .map_err(|error| format!("cannot write the report: {error}"))?;
    Ok(match advice.command {
        Some(_) => 1,
        None if survey.gaps() > 0 || !survey.unsettled.is_empty() => Failure::OURS,
        None => 0,
    })
}
