//! The `pgrp` command.
//!
//! It has a C `main`, because Rust's start-up code ignores `SIGPIPE` and reopens closed standard
//! descriptors, and the program that we exec must inherit both as we found them.

#![cfg_attr(not(test), no_main)]

mod arguments;
mod build;
mod cc;
mod child;
mod dialect;
mod failure;
mod file;
mod journal;
mod layout;
mod program;
mod run;
mod scan;
mod stand_in;
mod target;
mod trace;
mod unported;
mod wording;

use clap_complete::Shell;
use failure::{Failure, Result, say};
use std::ffi::{CStr, OsStr, c_char, c_int};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

#[cfg_attr(not(test), unsafe(no_mangle))]
#[cfg_attr(test, allow(dead_code))]
extern "C" fn main(argc: c_int, argv: *const *const c_char) -> c_int {
    let words: Vec<&OsStr> = (0..argc as usize)
        // SAFETY: the C runtime passes `argc` strings that live as long as the process.
        .map(|index| OsStr::from_bytes(unsafe { CStr::from_ptr(*argv.add(index)) }.to_bytes()))
        .collect();
    // `exit` flushes Rust's standard output, which returning from here would not.
    std::process::exit(dispatch(words))
}

fn dispatch(mut words: Vec<&OsStr>) -> i32 {
    program::choose_place_for_temporary_files();
    let own_name = words.first().copied().unwrap_or_default();
    if let Some((name, options)) = stand_in::invoked(own_name) {
        let given = words[1..].iter().map(|&word| word.to_owned()).collect();
        return conclude("cc", cc::stand_in(name, options, given).map(child::follow));
    }
    if Path::new(own_name).ends_with("pgrp-cc") {
        words.splice(..1, ["pgrp", "cc"].map(OsStr::new));
    }

    let mut command = arguments::command();
    let matches = match arguments::parse(&mut command, &words) {
        Ok(matches) => matches,
        Err(error) => {
            let _ = error.print();
            // Their other statuses are the program's, or have a meaning of their own.
            let is_ours = words
                .get(1)
                .is_some_and(|&name| ["build", "cc", "run", "scan"].iter().any(|it| name == *it));
            return if is_ours && error.use_stderr() { Failure::OURS } else { error.exit_code() };
        }
    };
    let (name, matches) = matches.subcommand().expect("clap requires a subcommand");
    let outcome = match name {
        "build" => build::main(matches).map(child::follow),
        "cc" => cc::main(matches).map(child::follow),
        "scan" => scan::main(matches),
        "run" => run::main(matches).map(|never| match never {}),
        _ => {
            let shell = *matches.get_one::<Shell>("shell").expect("clap requires a shell");
            clap_complete::generate(shell, &mut command, "pgrp", &mut std::io::stdout());
            Ok(0)
        }
    };
    conclude(name, outcome)
}

fn conclude(subcommand: &str, outcome: Result<i32>) -> i32 {
    outcome.unwrap_or_else(|failure| {
        say(subcommand, &failure.message);
        failure.status
    })
}
