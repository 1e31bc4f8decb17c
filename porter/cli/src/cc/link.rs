//! What a link needs of pgrp, and whether it has been given an object that was not ported.

use super::command_line::{Kind, Stage};
use super::invocation::{Invocation, mentions};
use crate::child::BufferedRun;
use crate::failure::Result;
use crate::layout::{Layout, Libraries};
use crate::target::Target;
use crate::{file, journal, unported};
use pgrp_elf_calls::contents::{self, Symbol};
use pgrp_vocabulary::DISPUTED_PART;
use std::ffi::OsString;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;

/// The start of every symbol of ours.
const PREFIX: &str = "pgrp_";

/// How a file for macOS starts: with 64 bits, with 32, or with several architectures.
const MACH_O: [&[u8]; 3] = [b"\xcf\xfa\xed\xfe", b"\xce\xfa\xed\xfe", b"\xca\xfe\xba\xbe"];

/// Whether libpgrp.a is to join a link.
#[derive(Clone, Copy, PartialEq)]
pub enum Archive {
    Needed,
    /// Not as far as we can see, but the linker has the last word.
    IfMissed,
}

/// Warns of each object that has the old calls unported, and sees whether any calls pgrp.
pub fn examine_inputs(invocation: &Invocation) -> Archive {
    if invocation.line.stage() != Stage::Link {
        return Archive::IfMissed;
    }
    let (mut symbols, mut calls) = (Vec::<Symbol>::new(), Vec::new());
    for path in input_files(invocation) {
        let Some(bytes) = file::mapped(&path).filter(|bytes| contents::is_binary(bytes)) else {
            continue;
        };
        symbols.extend(contents::symbols(&bytes, |name| {
            name.starts_with(PREFIX) || name.contains(DISPUTED_PART)
        }));
        calls.extend(
            unported::calls(&bytes, invocation.options)
                .into_iter()
                .map(|call| (path.clone(), call)),
        );
    }
    let is_defined =
        |name: &str| symbols.iter().any(|symbol| symbol.is_defined && symbol.name == name);
    // libpgrp-bsd.a and its like are the cure for an object that has no source.
    let is_relinked =
        invocation.line.values("-l").any(|name| name.as_bytes().starts_with(b"pgrp-"));
    for (path, call) in calls.iter().filter(|(_, call)| !is_relinked && !is_defined(call.name)) {
        let member = call.member.as_ref().map(|name| format!("({name})")).unwrap_or_default();
        let cure = "remove it, as `make clean` does, and compile it through pgrp";
        journal::warn(format!(
            "{}{member} has a call of {} that is not ported; {cure}",
            path.display(),
            call.name
        ));
    }
    let is_missed = |symbol: &Symbol| is_ours(&symbol.name) && !is_defined(&symbol.name);
    match invocation.layer.name.is_some()
        || (symbols.iter().any(is_missed) && !names_our_library(invocation))
    {
        true => Archive::Needed,
        false => Archive::IfMissed,
    }
}

/// The files that are named, and the libraries in the directories that are named.
fn input_files(invocation: &Invocation) -> Vec<PathBuf> {
    let named = invocation
        .line
        .inputs()
        .filter(|input| input.kind == Kind::Other)
        .map(|input| input.path.clone());
    let libraries = invocation.line.values("-l").filter_map(|name| {
        let name = name.to_str()?;
        let files = match name.strip_prefix(':') {
            Some(whole) => vec![whole.to_owned()],
            None => vec![format!("lib{name}.so"), format!("lib{name}.a")],
        };
        let in_directory = |directory| {
            files.iter().map(|file| Path::new(directory).join(file)).find(|path| path.is_file())
        };
        invocation.line.values("-L").find_map(in_directory)
    });
    named.chain(libraries).collect()
}

/// The symbols of libpgrp.a, and those that the old layers add.
fn our_symbols() -> impl Iterator<Item = &'static str> {
    // This is a symbolic link, so that the published crate has a copy.
    let baseline = include_str!("../../baseline.txt").split([' ', '*', '(']);
    let bound = pgrp::table::names().map(|meaning| meaning.symbol);
    baseline
        .filter(|word| word.starts_with(PREFIX) && *word != "pgrp_job")
        .chain(bound)
        .chain([pgrp_vocabulary::OLD_PREFIX])
}

fn is_ours(name: &str) -> bool {
    our_symbols().any(|symbol| name.starts_with(symbol))
}

fn names_our_library(invocation: &Invocation) -> bool {
    invocation.line.values("-l").any(|name| name == "pgrp")
}

/// The libraries for the target that this command compiles for.
fn libraries<'a>(invocation: &Invocation, layout: &'a Layout) -> Result<&'a Libraries> {
    let triple = invocation.compiler.triple(&invocation.line).unwrap_or_else(Target::host_triple);
    let target = Target::parse(&triple);
    // One archive suits both of Linux's libcs, but prefer the one that was built for this one.
    let is_musl = invocation.compiler.is_for_musl(&triple);
    let suitable = layout.libraries.iter().filter(|each| Target::parse(&each.triple) == target);
    suitable.min_by_key(|each| each.triple.contains("musl") != is_musl).ok_or_else(|| {
        let installed: Vec<&str> = layout.libraries.iter().map(|each| &*each.triple).collect();
        let (compiler, installed, cure) = (invocation.compiler.name(), installed.join(", "), layout.advice_to_install(&triple));
        format!("{compiler} builds for {triple}, but libpgrp.a is installed only for {installed}; {cure}").into()
    })
}

/// Whether the libraries were built with `PGRP_BACKEND=unsupported`, which no macro shows.
pub fn is_forced_unsupported(invocation: &Invocation) -> bool {
    // Asking the compiler for its target takes time, so ask only if the answer may matter.
    Layout::find().is_ok_and(|layout| {
        layout.libraries.iter().any(|each| each.forced_unsupported)
            && libraries(invocation, &layout).is_ok_and(|chosen| chosen.forced_unsupported)
    })
}

/// The archives that a link takes, and their target.
pub struct Archives {
    paths: Vec<PathBuf>,
    triple: String,
}

pub fn find_archives(invocation: &Invocation) -> Result<Archives> {
    let layout = Layout::find()?;
    let libraries = libraries(invocation, &layout)?;
    let mut paths = vec![libraries.archive("libpgrp.a")?];
    if let Some(option) = invocation.layer.name {
        if !libraries.triple.contains("linux") {
            return Err(format!("--{option} is only for Linux, not {}", libraries.triple).into());
        }
        paths.push(libraries.archive(&format!("libpgrp-{option}.a"))?);
    }
    Ok(Archives { paths, triple: libraries.triple.clone() })
}

/// `words`, and after them what brings pgrp into the link.
pub fn with_archives(
    invocation: &Invocation,
    mut words: Vec<OsString>,
    archives: Archives,
) -> Vec<OsString> {
    let Archives { paths, triple } = archives;
    if invocation.line.inputs().any(|input| input.language.is_some()) {
        words.extend(["-x".into(), "none".into()]);
    }
    if words.iter().any(|word| mentions(word.as_bytes(), "-whole-archive")) {
        words.push("-Wl,--no-whole-archive".into());
    }
    words.extend(paths.into_iter().map(Into::into));
    if invocation.line.has(&["-shared"])
        && triple.contains("linux")
        && invocation.compiler.name() != "tcc"
    {
        // The program's library gains no exports.
        words.push("-Wl,--exclude-libs,libpgrp.a:libpgrp-old-bsd.a:libpgrp-old.a".into());
    }
    invocation.layer.for_a_link(words, &invocation.line, &invocation.compiler, &triple)
}

/// Runs a command, which need not be a link, with the archive only if it has to be there.
pub fn run_buffered(
    invocation: &Invocation,
    words: impl Fn() -> Vec<OsString>,
    archive: Archive,
) -> Result<BufferedRun> {
    if invocation.line.stage() != Stage::Link {
        return invocation.compiler.run_buffered(words());
    }
    if archive == Archive::IfMissed {
        let run = invocation.compiler.run_buffered(words())?;
        if !misses_the_archive(invocation, &run) {
            return Ok(run);
        }
    }
    invocation.compiler.run_buffered(with_archives(invocation, words(), find_archives(invocation)?))
}

/// Runs the command with no source ported.
pub fn run_plain(invocation: &Invocation, archive: Archive) -> Result<ExitStatus> {
    match invocation.line.stage() {
        Stage::Link => run_buffered(invocation, || invocation.plain_words(), archive)
            .map(BufferedRun::show_diagnostics),
        _ => invocation.compiler.run(invocation.compiler.command(invocation.plain_words())),
    }
}

/// Whether a link turned out to need the archive. A library that it has made is then removed.
fn misses_the_archive(invocation: &Invocation, run: &BufferedRun) -> bool {
    if !run.status.success() {
        return our_symbols().any(|symbol| mentions(&run.stderr, symbol));
    }
    let output = invocation.line.output().unwrap_or(Path::new("a.out"));
    !names_our_library(invocation)
        && file::mapped(output).is_some_and(|bytes| may_import_ours(invocation, &bytes))
        && !input_files(invocation)
            .iter()
            .any(|path| mentions(path.as_os_str().as_bytes(), "libpgrp"))
        && fs::remove_file(output).is_ok()
}

/// A shared library may leave any symbol undefined. On macOS, so may whatever is linked with
/// `-undefined dynamic_lookup`. Its symbols are not read: to add the archive in vain does no harm.
fn may_import_ours(invocation: &Invocation, output: &[u8]) -> bool {
    if MACH_O.iter().any(|magic| output.starts_with(magic)) {
        return our_symbols().any(|symbol| mentions(output, &format!("_{symbol}")));
    }
    invocation.line.has(&["-shared"])
        && contents::symbols(output, is_ours).iter().any(|symbol| !symbol.is_defined)
}
