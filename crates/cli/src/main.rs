//! The `pgrp` command.
//!
//! It has a C `main`, because Rust's start-up code ignores `SIGPIPE` and reopens closed standard
//! descriptors, and the program that we exec must inherit both as we found them.

#![no_main]

mod arguments;
mod cc;
mod dialect;
mod failure;
mod layout;
mod program;
mod run;
mod target;

use clap_complete::Shell;
use failure::{Failure, say};
use std::ffi::{CStr, OsStr, c_char, c_int};
use std::os::unix::ffi::OsStrExt;

#[unsafe(no_mangle)]
extern "C" fn main(argc: c_int, argv: *const *const c_char) -> c_int {
    let words: Vec<&OsStr> = (0..argc as usize)
        // SAFETY: the C runtime passes `argc` strings that live as long as the process.
        .map(|index| OsStr::from_bytes(unsafe { CStr::from_ptr(*argv.add(index)) }.to_bytes()))
        .collect();
    // `exit` flushes Rust's standard output, which returning from here would not.
    std::process::exit(dispatch(&words))
}

fn dispatch(words: &[&OsStr]) -> i32 {
    let mut command = arguments::command();
    let matches = match arguments::parse(&mut command, words) {
        Ok(matches) => matches,
        Err(error) => {
            let _ = error.print();
            let running = words.get(1).is_some_and(|&word| word == "run");
            return if running && error.use_stderr() { Failure::OURS } else { error.exit_code() };
        }
    };
    let (name, matches) = matches.subcommand().expect("clap requires a subcommand");
    let Err(failure) = match name {
        "cc" => cc::main(matches),
        "run" => run::main(matches),
        _ => {
            let shell = *matches.get_one::<Shell>("shell").expect("clap requires a shell");
            clap_complete::generate(shell, &mut command, "pgrp", &mut std::io::stdout());
            return 0;
        }
    };
    say(name, &failure.message);
    failure.status
}
