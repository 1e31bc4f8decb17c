//! `pgrp run`: sets the preload's variables and execs the program.

mod binary;
mod choice;
mod legacy;
mod preloads;
mod privilege;

use crate::dialect::Subject;
use crate::failure::{Failure, Result, say};
use crate::{arguments, program};
use binary::Binary;
use choice::Choice;
use clap::ArgMatches;
use legacy::Legacy;
use preloads::Preloads;
use std::convert::Infallible;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::{env, fs, io, path};

const REBUILD: &str =
    "rebuild it with `pgrp cc`, or relink its objects with -lpgrp-bsd or its like";

pub fn main(matches: &ArgMatches) -> Result<Infallible> {
    if !cfg!(target_os = "linux") {
        return Err(format!("old binaries can be mended only on Linux; {REBUILD}").into());
    }
    let preloaded = env::var_os("LD_PRELOAD").unwrap_or_default();
    let (ours, others): (Vec<&OsStr>, Vec<&OsStr>) = preloaded
        .as_bytes()
        .split(|byte| b": ".contains(byte))
        .filter(|entry| !entry.is_empty())
        .map(OsStr::from_bytes)
        .partition(|entry| preloads::is_ours(entry));
    // The variables stand in for the options, unless they are an enclosing run's own.
    let inherited = |name: &str| env::var_os(name).filter(|it| ours.is_empty() && !it.is_empty());
    let setting = |option: &str, name: &str| matches.get_one(option).cloned().or(inherited(name));

    let dialect = setting("dialect", "PGRP_DIALECT").map(|word| Subject::Binary.parse(&word));
    let given = dialect.transpose()?.flatten();
    let mut legacy: Vec<PathBuf> =
        arguments::all(matches, "legacy").iter().map(Into::into).collect();
    if let (true, Some(list)) = (legacy.is_empty(), inherited("PGRP_LEGACY")) {
        legacy.extend(env::split_paths(&list).filter(|entry| entry != Path::new("")));
    }
    let legacy = legacy.iter().map(|path| legacy::resolve(path)).collect::<Result<Vec<_>>>()?;

    let words = arguments::all(matches, "rest");
    let cannot_run = |error: io::Error| Failure::to_run(&words[0], &error);
    let path = program::find(&words[0], |_| true).map_err(cannot_run)?;
    let legacy = Legacy::read(&path, legacy)?;
    let preloads = Preloads::find()?;
    legacy.named().iter().try_for_each(|binary| preloads.check(binary))?;
    let entries = preloads.entries(&legacy.binaries.iter().map(|it| it.abi).collect::<Vec<_>>())?;
    let trace = setting("trace", "PGRP_TRACE").map(|file| open_trace(file.as_ref())).transpose()?;

    let choice = Choice::new(&legacy, given, trace.is_some());
    let dialect = choice.dialect;
    let is_touched =
        |it: &Binary| it.makes_the_calls(dialect) || (trace.is_some() && !it.calls.is_empty());
    let idleness = legacy.idleness(&choice, is_touched);
    let idleness =
        idleness.or_else(|| choice.is_needless.then(|| legacy::old_program_among(&words[1..]))?);
    for line in
        idleness.iter().chain(&choice.warning).chain(&legacy.gaps(&path, dialect, &preloads))
    {
        say("run", &format!("warning: {line}"));
    }
    // What a list names may yet be built, but the program is what it is.
    if (idleness.is_none() && !choice.is_needless) || !legacy.list.is_empty() {
        let own = legacy.list.is_empty().then(|| fs::canonicalize(&path));
        export_list("LD_PRELOAD", others.into_iter().chain(entries.iter().map(AsRef::as_ref)));
        export_list("PGRP_DIALECT", [dialect.name]);
        export_list("PGRP_LEGACY", &legacy.list);
        export_list("PGRP_PROGRAM", own.transpose().map_err(cannot_run)?);
        export_list("PGRP_EXCEPT", &choice.except);
        export_list("PGRP_TRACE", trace);
    }
    Err(cannot_run(program::exec(&path, &words)))
}

/// With no values, removes the variable.
fn export_list(name: &str, values: impl IntoIterator<Item = impl AsRef<OsStr>>) {
    let values: Vec<OsString> = values.into_iter().map(|it| it.as_ref().to_owned()).collect();
    program::export(name, Some(&*values.join(":".as_ref())).filter(|it| !it.is_empty()));
}

/// Checks that the trace can be written, and returns its absolute path.
fn open_trace(file: &Path) -> Result<OsString> {
    // Opening and closing a FIFO would tell its reader that the trace is over.
    let is_fifo = fs::metadata(file).is_ok_and(|found| found.file_type().is_fifo());
    let opened = path::absolute(file).and_then(|path| {
        if !is_fifo && file != Path::new(arguments::STDERR) {
            let flags = libc::O_NOCTTY | libc::O_NONBLOCK;
            fs::File::options().append(true).create(true).custom_flags(flags).open(&path)?;
        }
        Ok(path.into())
    });
    Ok(opened
        .map_err(|error| format!("cannot write the trace to '{}': {error}", file.display()))?)
}
