//! `pgrp run`: sets the preload's variables and execs the program.

mod binary;
mod choice;
mod legacy;
mod preloads;
mod privilege;
mod request;
mod warnings;

use crate::failure::{Failure, Result, say};
use crate::{arguments, layout, program};
use binary::{Binary, REBUILD};
use choice::Choice;
use clap::ArgMatches;
use legacy::Legacy;
use preloads::Preloads;
use request::Request;
use std::convert::Infallible;
use std::ffi::{OsStr, OsString};
use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::{fs, io, path};

pub fn main(matches: &ArgMatches) -> Result<Infallible> {
    if !cfg!(target_os = "linux") {
        return Err(format!("old binaries can be mended only on Linux; {REBUILD}").into());
    }
    let began = time_for_files();
    let Request { dialect, legacy, trace, other_preloads, words } = Request::read(matches)?;
    let cannot_run = |error: io::Error| Failure::to_run(&words[0], &error);
    let path = program::find(&words[0], |_| true).map_err(cannot_run)?;

    let legacy = Legacy::read(&path, legacy, dialect)?;
    let preloads = Preloads::find()?;
    legacy.named().iter().try_for_each(|binary| preloads.check(binary))?;
    let entries =
        preloads.entries(&legacy.binaries.iter().map(|binary| binary.abi).collect::<Vec<_>>())?;
    let trace = trace.map(|file| open_trace(file.as_ref())).transpose()?;
    let choice = Choice::new(&legacy, dialect, trace.is_some());

    let is_touched = |binary: &Binary| {
        binary.makes_the_calls(choice.dialect) || (trace.is_some() && !binary.calls.is_empty())
    };
    let idleness = warnings::idleness(&legacy, &choice, is_touched);
    let is_idle = idleness.is_some() || choice.is_needless;
    let what_else_to_name = idleness
        .or_else(|| warnings::old_libraries(&legacy))
        .or_else(|| choice.is_needless.then(|| warnings::old_program_among(&words[1..]))?);
    let gaps = warnings::gaps(&legacy, &path, choice.dialect, &preloads);
    for line in what_else_to_name.iter().chain(&choice.warning).chain(&gaps) {
        say("run", &format!("warning: {line}"));
    }

    // What a list names may yet be built, but the program is what it is.
    if !is_idle || !legacy.list.is_empty() {
        let list = if legacy.is_whole_tree { &[PathBuf::from("/")][..] } else { &legacy.list };
        let own = list.is_empty().then(|| fs::canonicalize(&path));
        export_list("LD_PRELOAD", other_preloads.iter().chain(&entries));
        export_list("PGRP_DIALECT", [choice.dialect.name]);
        export_list("PGRP_LEGACY", list);
        export_list("PGRP_PROGRAM", own.transpose().map_err(cannot_run)?);
        export_list("PGRP_EXCEPT", &choice.except);
        export_list("PGRP_JUDGE", judge(&legacy, &choice, began)?);
        export_list("PGRP_TRACE", trace);
    }
    Err(cannot_run(program::exec(&path, &words)))
}

/// In nanoseconds, by the clock that stamps files.
fn time_for_files() -> u64 {
    #[cfg(not(target_os = "linux"))]
    use libc::CLOCK_REALTIME as CLOCK;
    #[cfg(target_os = "linux")]
    use libc::CLOCK_REALTIME_COARSE as CLOCK;

    // SAFETY: zeroes are a valid time, which the call then fills.
    let now = unsafe {
        let mut now: libc::timespec = std::mem::zeroed();
        libc::clock_gettime(CLOCK, &mut now);
        now
    };
    now.tv_sec as u64 * 1_000_000_000 + now.tv_nsec as u64
}

/// See crates/preload/src/judge.rs. Only a dialect that takes arguments harms modern calls.
fn judge(legacy: &Legacy, choice: &Choice, began: u64) -> Result<Vec<OsString>> {
    let is_wanted =
        choice.dialect.takes_arguments() && legacy.list.iter().any(|path| path.is_dir());
    // We have not seen all that is in a very large directory.
    let since = if legacy.is_partial { 0 } else { began };
    Ok(if is_wanted {
        vec![since.to_string().into(), layout::own_path()?.into()]
    } else {
        Vec::new()
    })
}

/// With no values, removes the variable.
fn export_list(name: &str, values: impl IntoIterator<Item = impl AsRef<OsStr>>) {
    let values: Vec<OsString> = values.into_iter().map(|value| value.as_ref().to_owned()).collect();
    program::export(name, Some(&*values.join(":".as_ref())).filter(|value| !value.is_empty()));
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
