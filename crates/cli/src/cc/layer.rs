//! The compiler's options that bring in `--old-bsd` and `--old`.

use super::command_line::CommandLine;
use super::compiler::Compiler;
use crate::failure::Result;
use crate::journal;
use crate::layout::Layout;
use crate::target::Target;
use pgrp_c_source::Facts;
use pgrp_vocabulary::Layer;
use std::ffi::OsString;
use std::path::Path;

/// Libraries that old makefiles name, and what has their functions today, best first. If none is
/// there either, the C library has them.
const LOST_LIBRARIES: [(&[&str], &[&str]); 3] = [
    (&["termlib", "termcap"], &["termcap", "tinfo", "ncurses"]),
    (&["curses"], &["ncurses"]),
    (
        &["jobs", "ndir", "bsd", "BSD", "ucb", "socket", "nsl", "inet", "PW", "gen", "malloc", "x"],
        &[],
    ),
];

/// `given`, with the layer's options around it. The user's own override those that come before.
pub fn around(given: Vec<OsString>, layer: Layer, is_cxx: bool) -> Result<Vec<OsString>> {
    let Some(name) = layer.option() else { return Ok(given) };
    let header = Layout::find()?.header(&format!("{name}.h"))?;
    let (mut before, mut after): (Vec<OsString>, Vec<OsString>) = Default::default();
    if !is_cxx {
        before.extend(["-std=gnu89", "-fcommon"].map(Into::into));
    }
    if layer == Layer::Old && !is_cxx {
        before.extend(["-fno-pie", "-fsigned-char"].map(Into::into));
        // Old code leans on all that the optimiser and its built-in functions assume away.
        after.extend(["-O0", "-fno-builtin", "-fno-stack-protector"].map(Into::into));
    }
    // After the program's own directories, and before the system's. musl-gcc would put its own
    // before any that -isystem named.
    for (_, directory) in Layer::OPTIONS.into_iter().rev().filter(|(each, _)| *each <= layer) {
        after.extend(["-I".into(), header.with_file_name(directory).into()]);
    }
    before.extend(["-include".into(), header.into()]);
    Ok([before, given, after].concat())
}

/// Those that only one of the compilers has.
pub fn for_compiling_old_c(facts: &Facts) -> &'static [&'static str] {
    if facts.is_clang { &["-fwritable-strings"] } else { &[] }
}

/// The words of a link under `--old`. See crates/old/src/c_library/start.rs.
pub fn for_an_old_link(
    words: Vec<OsString>,
    line: &CommandLine,
    compiler: &Compiler,
    triple: &str,
) -> Vec<OsString> {
    let mut words: Vec<OsString> =
        words.into_iter().filter_map(|word| with_todays_library(word, line, compiler)).collect();
    let has_own_start = line.has(&["-shared", "-nostdlib", "-nostartfiles"]);
    if !has_own_start {
        words.retain(|word| word != "-pie");
        words.extend(
            ["-no-pie", "-Wl,--wrap=main,--wrap=malloc,--wrap=realloc,--wrap=free"].map(Into::into),
        );
    }
    let arch = Target::parse(triple).map(|target| target.arch).unwrap_or_default();
    let gap = match &*arch {
        _ if line.has(&["-shared"]) => "in a shared library, --old covers neither pointers that pass through an int nor writes to string literals".into(),
        "x86" | "arm" | "x32" => return words,
        "x86_64" | "aarch64" if !compiler.is_for_musl(triple) => return words,
        "x86_64" | "aarch64" => "with musl, --old does not cover a pointer from malloc that passes through an int; if the program crashes, use glibc".into(),
        _ => format!("on {arch}, --old does not cover pointers that pass through an int"),
    };
    journal::warn(gap);
    words
}

/// `None` if the word names a library that is no longer needed.
fn with_todays_library(
    word: OsString,
    line: &CommandLine,
    compiler: &Compiler,
) -> Option<OsString> {
    let name = word.to_str().and_then(|word| word.strip_prefix("-l")).unwrap_or_default();
    let Some((_, heirs)) = LOST_LIBRARIES.iter().find(|(names, _)| names.contains(&name)) else {
        return Some(word);
    };
    let exists = |name: &&str| {
        [format!("lib{name}.so"), format!("lib{name}.a")]
            .iter()
            .any(|file| is_within_reach(file, line, compiler))
    };
    match [name].iter().chain(*heirs).copied().find(exists) {
        Some(found) => Some(format!("-l{found}").into()),
        None => (!heirs.is_empty()).then_some(word),
    }
}

fn is_within_reach(file: &str, line: &CommandLine, compiler: &Compiler) -> bool {
    line.values("-L").any(|directory| Path::new(directory).join(file).exists())
        || compiler.has_library(file, line)
}
