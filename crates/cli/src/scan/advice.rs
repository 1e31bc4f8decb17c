//! The one command that serves all that a scan has found.

use super::finding::Weight;
use super::project::{self, Build};
use super::survey::{File, Survey};
use crate::file;
use crate::layout::Layout;
use crate::program::quoted;
use pgrp_c_source::raw;
use pgrp_elf_calls::Image;
use pgrp_elf_calls::contents::Kind;
use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

/// The most sources that are taken for one program with no build.
const LARGEST_PROGRAM: usize = 64;

#[derive(Default)]
pub struct Advice {
    pub command: Option<String>,
    /// What that command does not settle.
    pub notes: Vec<String>,
}

pub fn of(survey: &Survey) -> Advice {
    let having = |kind, least| -> Vec<&File> {
        survey.files.iter().filter(|file| file.kind() == kind && file.weight() >= least).collect()
    };
    let [sources, programs, libraries, objects] =
        [None, Some(Kind::Program), Some(Kind::Library), Some(Kind::Object)]
            .map(|kind| having(kind, Weight::Undecided));
    let mut notes = Vec::new();
    let command = if !sources.is_empty() {
        let run = run(&programs, &libraries, &mut Vec::new());
        notes.extend(run.map(|command| format!("a binary that is not rebuilt needs: {command}")));
        Some(rebuild(&sources, survey.has_binaries, &mut notes))
    } else {
        run(&programs, &libraries, &mut notes).or_else(|| relink(&objects, &mut notes))
    };
    if command.is_none() && having(None, Weight::Fallback).iter().any(|file| file.is_in_old_source)
    {
        notes.push("a build for Linux should pass over the fallbacks; if yours does not, use pgrp build --old".into());
    }
    Advice { command, notes }
}

/// As a word that no command takes for an option, nor a shell for a name on `PATH`.
fn word(path: &Path) -> String {
    let is_plain = path.is_absolute() || path.starts_with(".") || path.starts_with("..");
    quoted(if is_plain { path.to_owned() } else { Path::new(".").join(path) })
}

fn words<'a>(paths: impl IntoIterator<Item = &'a PathBuf>, before: &str) -> String {
    paths.into_iter().map(|path| format!(" {before}{}", word(path))).collect()
}

fn files_in(directory: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(Path::new(".").join(directory)).into_iter().flatten().flatten();
    let directory = directory.to_owned();
    entries.map(move |entry| directory.join(entry.file_name())).filter(|path| path.is_file())
}

/// `is_stale` if the plain compiler has been there first.
fn rebuild(sources: &[&File], is_stale: bool, notes: &mut Vec<String>) -> String {
    let is_old = sources.iter().any(|file| file.is_in_old_source);
    if !is_old && sources.iter().all(|file| file.weight() == Weight::Undecided) {
        notes.push("only the build can decide whether those places are compiled; this command is harmless either way".into());
    }
    let sources: Vec<&File> =
        sources.iter().copied().filter(|file| file.is_in_old_source == is_old).collect();
    let option = if is_old && cfg!(target_os = "linux") { " --old" } else { "" };
    let mut builds = sources.iter().filter_map(|file| project::build_of(&file.path, &file.root));
    let Some(build) = builds.next() else { return compile(&sources, option) };
    if builds.any(|other| other != build) {
        notes.push("there are several builds here, and this is the first; scan each one's directory for its own".into());
    }
    let Build { directory, script } = build;
    let place = (directory != Path::new(".")).then(|| word(&directory));
    match script {
        None => {
            let place = place.map(|place| format!(" -C {place}")).unwrap_or_default();
            format!("pgrp build{option} make{}{place}", if is_stale { " -B" } else { "" })
        }
        Some(script) => {
            let step_in = place.map(|place| format!("cd {place} && ")).unwrap_or_default();
            format!("pgrp build{option} sh -c {}", quoted(step_in + script))
        }
    }
}

/// With no build, a directory's C files are taken to be one program if just one of them has `main`.
fn compile(files: &[&File], option: &str) -> String {
    let has_suffix = |path: &Path, suffixes: &[&str]| {
        path.extension()
            .is_some_and(|suffix| suffixes.iter().any(|each| suffix.eq_ignore_ascii_case(each)))
    };
    let mut sources: BTreeSet<PathBuf> = files.iter().map(|file| file.path.clone()).collect();
    if let Some(grammar) = sources.iter().find(|path| has_suffix(path, &["y", "l"])) {
        return format!("pgrp build{option} make {}", word(&grammar.with_extension("o")));
    }
    if let (true, Some(directory)) = (files[0].root.is_dir(), files[0].path.parent()) {
        let beside: Vec<PathBuf> =
            files_in(directory).filter(|path| has_suffix(path, &["c"])).collect();
        if beside.len() <= LARGEST_PROGRAM {
            sources.extend(beside);
        }
    }
    let is_part = |path: &PathBuf| has_suffix(path, &["h", "hh", "hpp", "hxx", "inc", "in"]);
    if !sources.iter().all(is_part) {
        sources.retain(|path| !is_part(path));
    }
    let is_cxx =
        |path: &PathBuf| has_suffix(path, &["cc", "cp", "cpp", "cxx", "c++", "hh", "hpp", "hxx"]);
    let has_main = |path: &&PathBuf| raw::read(&file::start_of(path)).defines_main;
    let is_program =
        sources.len() <= LARGEST_PROGRAM && sources.iter().filter(has_main).count() == 1;
    // A compiler takes `.C` for C++, and a name that it does not know for an object.
    let language = if sources.iter().any(is_cxx) {
        " --compiler c++"
    } else if sources.iter().all(|path| path.extension() == Some(OsStr::new("c"))) {
        ""
    } else {
        " -x c"
    };
    format!(
        "pgrp cc{option}{language}{}{}",
        if is_program { "" } else { " -c" },
        words(&sources, "")
    )
}

fn run(programs: &[&File], libraries: &[&File], notes: &mut Vec<String>) -> Option<String> {
    let program = match (programs, libraries) {
        ([], []) => return None,
        ([one], []) => return Some(format!("pgrp run {}", word(&one.path))),
        ([first, ..], _) => word(&first.path),
        ([], [library, ..]) => program_that_needs(&library.path).map(|path| word(&path)).unwrap_or_else(|| {
            notes.push("this starts a shell; run the library's program from it, or name it in place of sh".into());
            "sh".into()
        }),
    };
    let legacy = words(programs.iter().chain(libraries).map(|file| &file.path), "--legacy ");
    Some(format!("pgrp run{legacy} {program}"))
}

/// One that lies beside the library.
fn program_that_needs(library: &Path) -> Option<PathBuf> {
    let name = library.file_name()?.to_str()?;
    let needs_it = |bytes: &[u8]| {
        Image::read(bytes).is_some_and(|image| image.interpreter.is_some() && image.mentions(name))
    };
    files_in(library.parent()?)
        .filter(|path| file::mapped(path).is_some_and(|bytes| needs_it(&bytes)))
        .min()
}

fn relink(objects: &[&File], notes: &mut Vec<String>) -> Option<String> {
    objects.first()?;
    notes.push("add the program's other objects and libraries to this command".into());
    let installed =
        Layout::find().ok().and_then(|layout| layout.native()?.directory.clone().into());
    let directory = installed.map(|directory: PathBuf| format!(" -L{}", quoted(directory)));
    Some(format!(
        "cc{}{} -lpgrp-bsd",
        words(objects.iter().map(|file| &file.path), ""),
        directory.unwrap_or_default()
    ))
}
