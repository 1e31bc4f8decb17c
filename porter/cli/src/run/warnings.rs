//! What the user should know of a run before it starts.

use super::binary::Binary;
use super::choice::Choice;
use super::legacy::Legacy;
use super::preloads::Preloads;
use crate::program::{self, quoted};
use pgrp::table::Dialect;
use pgrp_elf_calls::calls::Verdict;
use std::cell::LazyCell;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

/// One line, if `is_touched` holds for no code that the run would cover.
pub fn idleness(
    legacy: &Legacy,
    choice: &Choice,
    is_touched: impl Fn(&Binary) -> bool,
) -> Option<String> {
    if legacy.is_partial || legacy.is_whole_tree || legacy.binaries.iter().any(is_touched) {
        return None;
    }
    let subject = match (&legacy.list[..], legacy.named()) {
        ([] | [_], [one]) => format!("{} makes none of the calls", one.path.display()),
        _ => "no legacy file makes any of the calls".to_owned(),
    };
    // A dialect that takes no arguments may be wanted by a library that seems modern.
    let is_changed = |library: &Binary| {
        !choice.dialect.takes_arguments()
            && choice.dialect.departures.iter().any(|each| library.calls.contains(&each.name))
    };
    let libraries = legacy.named().iter().flat_map(Binary::libraries);
    let cure =
        match options_for(libraries.filter(|library| library.seems_old() || is_changed(library))) {
            options if !options.is_empty() => format!("for its libraries' calls add{options}"),
            _ if choice.is_needless => return None,
            _ => "name the old program or library with --legacy".into(),
        };
    Some(format!("{subject}, so nothing is mended; {cure}"))
}

fn options_for(binaries: impl Iterator<Item = Binary>) -> String {
    binaries.map(|binary| format!(" --legacy {}", quoted(&binary.path))).collect()
}

/// One line, if the program brings libraries with BSD's calls. With no list, none of them is mended.
pub fn old_libraries(legacy: &Legacy) -> Option<String> {
    let program =
        legacy.binaries.first().filter(|_| legacy.list.is_empty() && !legacy.is_whole_tree)?;
    // A listing costs as much as the run itself, and today's programs get today's system libraries.
    if program.is_modern()
        && !program.has_search_path
        && std::env::var_os("LD_LIBRARY_PATH").is_none()
    {
        return None;
    }
    let is_old = |library: &Binary| matches!(library.verdict, Verdict::Bsd | Verdict::Mixed);
    let options = options_for(program.libraries().into_iter().filter(is_old));
    let own = quoted(&program.path);
    (!options.is_empty()).then(|| {
        format!("{own} has old libraries, which are not mended; use --legacy {own}{options}")
    })
}

/// One line, if a modern program such as a shell is being asked to start an old one.
pub fn old_program_among(arguments: &[OsString]) -> Option<String> {
    let words = arguments
        .iter()
        .flat_map(|each| each.as_bytes().split(|byte| b" \t\n;&|()".contains(byte)));
    let paths = words
        .filter(|each| !each.starts_with(b"-"))
        .take(8)
        .filter_map(|each| program::find(OsStr::from_bytes(each), |_| true).ok());
    let is_old = |each: &Binary| each.interpreter.is_some() && each.verdict == Verdict::Bsd;
    let old = paths.filter_map(|each| Binary::found(&each)).find(is_old)?;
    Some(format!(
        "the program itself needs no mending; for what it starts add --legacy {}",
        quoted(old.path)
    ))
}

/// A line for each file that makes the calls, and will go unmended.
pub fn gaps(
    legacy: &Legacy,
    program: &Path,
    dialect: &Dialect,
    preloads: &Preloads,
) -> Vec<String> {
    // Each listing runs a loader, and has what LD_PRELOAD names as well.
    let linked = LazyCell::new(|| {
        let program = Binary::found(program);
        let libraries = program.iter().chain(legacy.named()).flat_map(Binary::libraries);
        libraries.map(|library| library.path.canonicalize().ok()).collect::<Vec<_>>()
    });
    let is_linked = |library: &Binary| linked.contains(&library.path.canonicalize().ok());
    let gap = |binary: &Binary| match binary
        .refuse_a_missing_loader()
        .and(preloads.check(binary))
        .and(binary.refuse_privilege())
    {
        Err(failure) => Some(failure.message),
        Ok(()) if binary.interpreter.is_some() || preloads.can_mend_later(binary) => None,
        Ok(()) => (!is_linked(binary)).then(|| {
            let fault = "has no start-up code by which to mend it if it is opened with dlopen";
            format!("{} {fault}; add it to LD_PRELOAD", binary.path.display())
        }),
    };
    legacy
        .binaries
        .iter()
        .filter(|binary| binary.makes_the_calls(dialect))
        .filter_map(gap)
        .collect()
}
