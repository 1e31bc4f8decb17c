//! The one command that covers all that a scan has found.

use super::file::File;
use super::finding::{Age, Weight};
use super::project::{self, Build};
use super::survey::Survey;
use crate::file;
use crate::layout::Layout;
use crate::program::quoted;
use crate::wording::{counted, listed};
use pgrp_c_source::raw;
use pgrp_elf_calls::Image;
use pgrp_elf_calls::contents::Kind;
use pgrp_vocabulary::Layer;
use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

/// The most sources that are taken for one program with no build.
const LARGEST_PROGRAM: usize = 64;
const MOST_FILES_NAMED: usize = 3;

#[derive(Default)]
pub struct Advice {
    pub command: Option<String>,
    /// What that command does not settle.
    pub notes: Vec<String>,
}

pub fn of(survey: &Survey) -> Advice {
    let of_kind = |kind| survey.files.iter().filter(move |file| file.kind() == kind);
    let [sources, programs, libraries, objects] =
        [None, Some(Kind::Program), Some(Kind::Library), Some(Kind::Object)]
            .map(|kind| of_kind(kind).filter(|file| file.needs_a_command()).collect::<Vec<_>>());
    let mut notes = Vec::new();
    let command = if !sources.is_empty() {
        let run = run(&programs, &libraries, &mut Vec::new());
        notes.extend(run.map(|command| format!("a binary that is not rebuilt needs: {command}")));
        let command = rebuild(&sources, survey.has_binaries, &mut notes);
        if let Some(layer) = survey.layer_for_undecided().option()
            && !command.contains(" --old")
        {
            notes.push(format!("if the build fails at an undecided place, add --{layer}"));
        }
        Some(command)
    } else {
        run(&programs, &libraries, &mut notes).or_else(|| relink(&objects, &mut notes))
    };
    let has_old_fallback = |file: &File| file.age == Age::Old && file.weight() == Weight::Fallback;
    if command.is_none() && of_kind(None).any(has_old_fallback) {
        notes.push(
            "a build for Linux should skip the fallbacks; if yours does not, use pgrp build --old"
                .into(),
        );
    }
    notes.extend(command.is_none().then(|| doubts_of_modern_trees(survey)).flatten());
    if command.is_none() && !survey.unsettled.is_empty() {
        let files = listed(survey.unsettled.iter().map(|path| path.display()), MOST_FILES_NAMED);
        notes.push(format!("the build files do not show whether they compile {files}"));
    }
    Advice { command, notes }
}

/// One note for all that a clean verdict takes on trust.
fn doubts_of_modern_trees(survey: &Survey) -> Option<String> {
    let is_trusted = |&count: &usize| count > 0 && survey.unsettled.is_empty();
    let undecided = Some(survey.undecided()).filter(is_trusted).map(|count| {
        format!(
            "its build should skip {} with old job control, or find it in libc (if not, see pgrp-scan(1))",
            counted(count, "undecided place")
        )
    });
    let packed = Some(survey.packed_in_modern_trees()).filter(|&count| count > 0);
    let packed =
        packed.map(|count| format!("the verdict leaves out {}", counted(count, "packed file")));
    let doubts: Vec<String> = undecided.into_iter().chain(packed).collect();
    (!doubts.is_empty()).then(|| format!("this is modern source, so {}", doubts.join(", and ")))
}

/// As a word that no command takes for an option, nor a shell for a name on `PATH`.
fn word(path: &Path) -> String {
    let is_plain = path.is_absolute() || path.starts_with(".") || path.starts_with("..");
    quoted(if is_plain { path.to_owned() } else { Path::new(".").join(path) })
}

fn words<'a>(paths: impl IntoIterator<Item = &'a PathBuf>, before: &str) -> String {
    paths.into_iter().map(|path| format!(" {before}{}", word(path))).collect()
}

fn entries_in(directory: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(Path::new(".").join(directory)).into_iter().flatten().flatten();
    let directory = directory.to_owned();
    entries.map(move |entry| directory.join(entry.file_name()))
}

/// `is_stale` if the plain compiler has been there first.
fn rebuild(sources: &[&File], is_stale: bool, notes: &mut Vec<String>) -> String {
    let is_old = sources.iter().any(|file| file.age == Age::Old);
    if !is_old && sources.iter().all(|file| file.weight() == Weight::Undecided) {
        notes.push("only the build can decide whether those places are compiled; this command is harmless either way".into());
    }
    let sources: Vec<&File> =
        sources.iter().copied().filter(|file| (file.age == Age::Old) == is_old).collect();
    let layer = match is_old {
        _ if !cfg!(target_os = "linux") => Layer::None,
        true => Layer::Old,
        false => missing_layer(&sources),
    };
    let option = layer.option().map(|name| format!(" --{name}")).unwrap_or_default();

    let mut directories: Vec<_> =
        sources.iter().filter_map(|file| Some((file.path.parent()?, &file.root))).collect();
    directories.dedup();
    let mut builds =
        directories.iter().filter_map(|(directory, root)| project::build_of(directory, root));
    let Some(build) = builds.next() else { return compile(&sources, &option) };
    if builds.any(|other| other != build) {
        notes.push("there are several builds here, and this is the first; scan each one's directory for its own".into());
    }
    let compiler = build.compiler_by_name().map(|setting| format!(" CC={}", quoted(setting)));
    let Build { directory, script } = build;
    let place = (directory != Path::new(".")).then(|| word(&directory));
    match script {
        None => {
            let place = place.map(|place| format!(" -C {place}")).unwrap_or_default();
            let (always, compiler) =
                (if is_stale { " -B" } else { "" }, compiler.unwrap_or_default());
            format!("pgrp build{option} make{always}{place}{compiler}")
        }
        Some(script) => {
            let step_in = place.map(|place| format!("cd {place} && ")).unwrap_or_default();
            let env = compiler.map(|setting| format!(" env{setting}")).unwrap_or_default();
            format!("pgrp build{option}{env} sh -c {}", quoted(step_in + script))
        }
    }
}

/// The layer that source which is not old cannot be compiled without. Only a modern file with no K&R
/// definition is trusted to skip its undecided places.
fn missing_layer(sources: &[&File]) -> Layer {
    let of_file = |file: &&File| {
        let is_trusted = file.age == Age::Modern && !file.has_old_definition();
        let least = if is_trusted { Weight::Needed } else { Weight::Undecided };
        file.findings().filter(|it| it.weight >= least).map(|it| it.missing_layer).max()
    };
    sources.iter().filter_map(of_file).max().unwrap_or_default()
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
        let c_files =
            entries_in(directory).filter(|path| has_suffix(path, &["c"]) && path.is_file());
        let beside: Vec<PathBuf> = c_files.take(LARGEST_PROGRAM + 1).collect();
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
    entries_in(library.parent()?)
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
