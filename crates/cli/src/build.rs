//! `pgrp build`: runs a command with every compiler on `PATH` leading through `pgrp cc`.

use crate::failure::{Failure, Result, say};
use crate::options::{self, Options};
use crate::{arguments, child, layout, program, stand_in};
use clap::ArgMatches;
use std::collections::BTreeSet;
use std::ffi::OsString;
use std::os::unix::fs::symlink;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::{env, fs, io};
use tempfile::TempDir;

pub fn main(matches: &ArgMatches) -> Result<ExitStatus> {
    let options = Options::given(matches)?;
    let words = arguments::all(matches, "rest");
    stand_in::step_aside();
    let (mut search, _temporary) = stand_ins(options)?;
    search.extend(program::search_path());
    let search = env::join_paths(search).map_err(|_| {
        "PATH cannot spell a directory with a colon; install pgrp, and set TMPDIR, elsewhere"
            .to_owned()
    })?;
    program::export("PATH", Some(&search));
    program::export(options::VARIABLE, Some(options.to_string().as_ref()));
    // A ccache that is named by its path runs before us, and must not mix up the dialects.
    let namespace = env::var("CCACHE_NAMESPACE").unwrap_or_default();
    program::export("CCACHE_NAMESPACE", Some(format!("{namespace}pgrp-{options}").as_ref()));
    answer_autoconf(options);
    point_out_bypasses(&words);

    let cannot_run = |error| Failure::to_run(&words[0], &error);
    let mut command = Command::new(program::find(&words[0], |_| true).map_err(cannot_run)?);
    command.arg0(&words[0]).args(&words[1..]);
    // SAFETY: does nothing. It makes Rust use execvp, which gives the shell a script with no `#!`.
    unsafe { command.pre_exec(|| Ok(())) };
    child::run(command).map_err(cannot_run)
}

/// The directories to put on `PATH`. A name that has no installed link gets a temporary one.
fn stand_ins(options: Options) -> Result<(Vec<PathBuf>, Option<TempDir>)> {
    let entries = program::search_path().filter_map(|it| fs::read_dir(it).ok()).flatten().flatten();
    let own = layout::own_path()?;
    let is_real = |name: &String| {
        program::find(name.as_ref(), |it| it.canonicalize().is_ok_and(|it| it != own)).is_ok()
    };
    let mut names: BTreeSet<String> = entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .filter(|name| stand_in::is_compiler(name) || stand_in::is_launcher(name))
        .collect();
    names.retain(is_real);

    let installed = layout::prefix(&own).join(stand_in::DIRECTORY).join(options.to_string());
    let (linked, unlinked): (Vec<_>, Vec<_>) =
        names.iter().partition(|name| installed.join(name).join(name).exists());
    let mut directories: Vec<PathBuf> = linked.iter().map(|name| installed.join(name)).collect();
    let link_the_rest = || -> io::Result<TempDir> {
        let root = program::temporary_directory()?;
        let directory = root.path().join(stand_in::DIRECTORY);
        fs::create_dir_all(&directory)?;
        unlinked.iter().try_for_each(|name| symlink(&own, directory.join(name)))?;
        directories.push(directory);
        Ok(root)
    };
    let temporary = (!unlinked.is_empty()).then(link_the_rest).transpose();
    Ok((directories, temporary.map_err(Failure::of_temporary_file)?))
}

/// autoconf's probes call one form and see whether that builds or works. In `auto` both do.
fn answer_autoconf(options: Options) {
    let host_is_bsd = env::consts::OS.ends_with("bsd") || env::consts::OS == "dragonfly";
    let takes_arguments =
        options.dialect.map_or([host_is_bsd, false], |it| [it.takes_arguments(); 2]);
    let variables = ["ac_cv_func_setpgrp_void", "ac_cv_func_getpgrp_void"];
    for (variable, takes_arguments) in variables.into_iter().zip(takes_arguments) {
        if env::var_os(variable).is_none() {
            program::export(variable, Some(if takes_arguments { "no" } else { "yes" }.as_ref()));
        }
    }
}

/// A compiler that is named by its path is not looked for on `PATH`.
fn point_out_bypasses(words: &[OsString]) {
    for variable in ["CC", "CXX"] {
        let prefix = format!("{variable}=");
        let assigned = words.iter().rev().find_map(|it| it.to_str()?.strip_prefix(&prefix));
        let value =
            assigned.map(String::from).or_else(|| env::var(variable).ok()).unwrap_or_default();
        let path = Path::new(value.split_whitespace().next().unwrap_or_default());
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if path.components().count() > 1 && stand_in::is_compiler(&name) {
            let cure = format!("use {variable}={name}, or {variable}='pgrp cc --compiler {value}'");
            say(
                "build",
                &format!("warning: {variable}={value} does not lead through pgrp; {cure}"),
            );
        }
    }
}
