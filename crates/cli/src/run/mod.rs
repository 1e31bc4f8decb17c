//! `pgrp run`: sets the preload's variables and execs the program.

mod inspect;

use crate::dialect::{self, Subject};
use crate::failure::{Failure, Result};
use crate::layout::Layout;
use crate::{arguments, program};
use clap::ArgMatches;
use inspect::{Abi, Kind};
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
    let (ours, mut preloads): (Vec<&OsStr>, Vec<&OsStr>) = preloaded
        .as_bytes()
        .split(|byte| b": ".contains(byte))
        .filter(|entry| !entry.is_empty())
        .map(OsStr::from_bytes)
        .partition(|entry| is_our_preload(entry));
    // The variables stand in for the options, unless they are an enclosing run's own.
    let inherited = |name: &str| env::var_os(name).filter(|it| ours.is_empty() && !it.is_empty());
    let setting = |option: &str, name: &str| matches.get_one(option).cloned().or(inherited(name));

    let dialect = setting("dialect", "PGRP_DIALECT").map(|word| Subject::Binary.parse(&word));
    let dialect = dialect.transpose()?.flatten().unwrap_or(dialect::known("bsd"));
    let mut legacy: Vec<PathBuf> =
        arguments::all(matches, "legacy").iter().map(Into::into).collect();
    if let (true, Some(list)) = (legacy.is_empty(), inherited("PGRP_LEGACY")) {
        legacy.extend(env::split_paths(&list).filter(|entry| entry != Path::new("")));
    }
    let legacy = legacy.iter().map(|path| resolve_legacy(path)).collect::<Result<Vec<_>>>()?;

    let words = arguments::all(matches, "rest");
    let cannot_run = |error: io::Error| Failure::to_run(&words[0], &error);
    let path = program::find(&words[0], |_| true).map_err(cannot_run)?;
    let preload = choose_preload(&path, &legacy)?;
    let trace = setting("trace", "PGRP_TRACE").map(|file| open_trace(file.as_ref())).transpose()?;

    preloads.push(preload.as_os_str());
    let legacy: Vec<&OsStr> = legacy.iter().map(|path| path.as_os_str()).collect();
    program::export("LD_PRELOAD", Some(&preloads.join(":".as_ref())));
    program::export("PGRP_DIALECT", Some(dialect.name.as_ref()));
    program::export("PGRP_LEGACY", Some(&*legacy.join(":".as_ref())).filter(|it| !it.is_empty()));
    program::export("PGRP_TRACE", trace.as_deref());
    Err(cannot_run(program::exec(&path, &words)))
}

fn is_our_preload(entry: &OsStr) -> bool {
    let name = Path::new(entry).file_name().unwrap_or_default();
    name == "libpgrp-preload.so" || name == "libpgrp_preload.so"
}

fn resolve_legacy(given: &Path) -> Result<PathBuf> {
    let fault = |what: String| format!("--legacy '{}': {what}", given.display());
    let path = fs::metadata(given).and_then(|_| path::absolute(given));
    let path =
        path.map_err(|error| fault(format!("{error}; give the path of a file or directory")))?;
    if path.as_os_str().as_bytes().contains(&b':') {
        let what = "PGRP_LEGACY cannot spell a path with a colon; name a symbolic link to it";
        return Err(fault(what.to_owned()).into());
    }
    Ok(path)
}

/// The preload that suits all the legacy code, or why none would have any effect.
fn choose_preload(program: &Path, legacy: &[PathBuf]) -> Result<PathBuf> {
    let mut wanted: Vec<(&Path, Abi)> = Vec::new();
    if legacy.is_empty() {
        let advice = "name the old programs that it starts with --legacy";
        wanted.push((program, mendable(program, advice)?));
    } else {
        // Any program may start the legacy ones, unless its loader is going to drop LD_PRELOAD.
        refuse_set_id(program)?;
    }
    for path in legacy.iter().filter(|path| !path.is_dir()) {
        wanted.push((path, mendable(path, "--legacy takes the binary that makes the calls")?));
    }
    if wanted.is_empty() {
        // Only directories are named, so go by the program, or else by this command.
        let own_path = crate::layout::own_path()?;
        let abi = [program, &own_path].into_iter().find_map(|path| match inspect::kind(path) {
            Ok(Kind::Dynamic(abi)) => Some(abi),
            _ => None,
        });
        wanted.extend(abi.map(|abi| (program, abi)));
    }

    let mut refusal = None;
    for libraries in Layout::find()?.libraries {
        match libraries.preload().and_then(|preload| check_preload(preload, &wanted)) {
            Ok(preload) => return Ok(preload),
            Err(failure) => _ = refusal.get_or_insert(failure),
        }
    }
    Err(refusal.expect("a layout has libraries"))
}

fn check_preload(preload: PathBuf, wanted: &[(&Path, Abi)]) -> Result<PathBuf> {
    let ours = mendable(&preload, "reinstall pgrp")?;
    if let Some((path, abi)) = wanted.iter().find(|(_, abi)| !ours.suits(abi)) {
        return Err(format!(
            "{} is for {abi}, but the preload library is for {ours}; \
             install one for its target with `make install TARGET=...`",
            path.display()
        )
        .into());
    }
    if preload.as_os_str().as_bytes().iter().any(|byte| b": ".contains(byte)) {
        return Err(format!(
            "LD_PRELOAD cannot spell '{}'; install pgrp under a path with no space or colon",
            preload.display()
        )
        .into());
    }
    Ok(preload)
}

/// The ABI of a file that the preload can mend.
fn mendable(path: &Path, script_advice: &str) -> Result<Abi> {
    refuse_set_id(path)?;
    let fault = match inspect::kind(path) {
        Ok(Kind::Dynamic(abi)) => return Ok(abi),
        Ok(Kind::Static) => format!("is statically linked, so it loads no preload; {REBUILD}"),
        Ok(Kind::Script) => format!("is a script, not an ELF binary; {script_advice}"),
        Err(error) => format!("cannot be examined: {error}"),
    };
    Err(format!("{} {fault}", path.display()).into())
}

fn refuse_set_id(path: &Path) -> Result<()> {
    if !inspect::is_set_id(path) {
        return Ok(());
    }
    Err(format!(
        "{} is set-ID or has file capabilities, so the loader ignores LD_PRELOAD; \
         run a copy without them, or rebuild it with `pgrp cc`",
        path.display()
    )
    .into())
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
