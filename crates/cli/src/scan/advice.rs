//! The one command that serves all that a scan has found.

use super::finding::{File, Finding, Kind, Survey, Weight};
use super::project::{Project, System};
use crate::c::idioms::Cure;
use crate::elf::calls::Form;
use crate::program::quoted;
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

/// As a word that no command takes for an option, nor a shell for a name on `PATH`.
fn word(path: &Path) -> String {
    let is_plain = path.is_absolute() || path.starts_with(".") || path.starts_with("..");
    quoted(if is_plain { path.to_owned() } else { Path::new(".").join(path) })
}

fn words(files: &[&File], before: &str) -> String {
    files.iter().map(|it| format!(" {before}{}", word(&it.path))).collect()
}

/// The options for these sources, counting the findings from `least` up.
fn options(files: &[&File], least: Weight, notes: &mut Vec<String>) -> String {
    let all = || files.iter().flat_map(|file| file.findings.iter().map(move |it| (*file, it)));
    let counted = || all().filter(|it| it.1.weight >= least);
    let is_compiled =
        |it: &Finding| it.is_default && (it.weight == Weight::Nothing || it.weight >= least);
    let is_plain = |it: &Finding| pgrp::table::has_two_forms(&it.name);
    let has_form =
        |form| all().any(|(_, it)| is_compiled(it) && is_plain(it) && it.form == Some(form));
    let wants = |cure| counted().any(|it| it.1.cure == Some(cure));

    // A dialect takes one form only, so it must suit every call that is compiled.
    let dialect = ["svr4", "posix", "lenient"]
        .into_iter()
        .find(|&it| wants(Cure::Dialect(it)) && !has_form(Form::Bsd));
    let is_for_bsd = |it: &Finding| dialect.is_none() || it.is_default;
    let mut old_bsd = counted().any(|(_, it)| it.cure == Some(Cure::OldBsd) && is_for_bsd(it));
    let wants_bsd42 = dialect.is_none() && wants(Cure::Dialect("bsd42"));
    // With that flag, `auto` has bsd42's meaning for one form and still takes the other.
    old_bsd |= wants_bsd42 && has_form(Form::Sysv);
    let dialect = dialect.or((wants_bsd42 && !old_bsd).then_some("bsd42"));

    for (file, finding) in counted().filter(|it| it.1.is_default) {
        let is_served = |name| {
            dialect == Some(name)
                || (name == "bsd42" && old_bsd)
                || (name == "posix" && dialect == Some("svr4"))
        };
        let note = match finding.cure {
            Some(Cure::Dialect(name)) if !is_served(name) => {
                format!(
                    "{} needs another dialect than the rest; compile it with: pgrp cc --dialect {name}",
                    word(&file.path)
                )
            }
            Some(Cure::None) => {
                format!("{} tests for group 0, which takes an edit", word(&file.path))
            }
            _ => continue,
        };
        if notes.last() != Some(&note) {
            notes.push(note);
        }
    }
    let dialect = dialect.map(|name| format!(" --dialect {name}")).unwrap_or_default();
    dialect + if old_bsd { " --old-bsd" } else { "" }
}

/// The deepest directory that holds all the files.
fn common_directory(files: &[&File]) -> PathBuf {
    let mut directories = files[0].path.ancestors().skip(1);
    directories
        .find(|it| files.iter().all(|file| file.path.starts_with(it)))
        .unwrap_or(Path::new(""))
        .into()
}

/// The command that builds these sources. `is_stale` if the plain compiler has been there first.
fn build(files: &[&File], options: &str, is_stale: bool, notes: &mut Vec<String>) -> String {
    let (directory, root) = (common_directory(files), &files[0].root);
    let Some((top, system)) = Project::around(&directory, root).build else {
        let has_build = |it: &&File| {
            it.path.parent().is_some_and(|parent| Project::around(parent, &it.root).build.is_some())
        };
        if files.iter().any(has_build) {
            notes.push(
                "there are several builds here; scan each one's directory for its own command"
                    .into(),
            );
            return format!("pgrp build{options} make");
        }
        return compile(files, &directory, options);
    };
    let (here, top) = (top == Path::new("."), word(&top));
    let script = match system {
        System::Make => {
            let place = if here { String::new() } else { format!(" -C {top}") };
            return format!("pgrp build{options} make{}{place}", if is_stale { " -B" } else { "" });
        }
        System::Configure => "sh ./configure && make",
        System::Autoconf => "autoreconf -i && ./configure && make",
        // A directory that was configured before would keep the compiler that it recorded.
        System::CMake => "cmake -B pgrp-build && cmake --build pgrp-build",
        System::Meson => "meson setup pgrp-build && meson compile -C pgrp-build",
    };
    let script = if here { script.to_owned() } else { format!("cd {top} && {script}") };
    format!("pgrp build{options} sh -c {}", quoted(script))
}

/// With no build, a directory's C files are taken to be one program if just one of them has `main`.
fn compile(files: &[&File], directory: &Path, options: &str) -> String {
    let is_c = |path: &Path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("c"));
    let mut sources: Vec<PathBuf> = files.iter().map(|it| it.path.clone()).collect();
    if files[0].root.is_dir() {
        let beside = fs::read_dir(directory).into_iter().flatten().flatten();
        let beside: Vec<PathBuf> = beside.map(|it| it.path()).filter(|it| is_c(it)).collect();
        if beside.len() <= LARGEST_PROGRAM {
            sources.extend(beside.into_iter().filter(|it| it.is_file()));
        }
    }
    sources.sort();
    sources.dedup();
    let is_header =
        |path: &PathBuf| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("h"));
    if !sources.iter().all(is_header) {
        sources.retain(|it| !is_header(it));
    }
    let candidates = sources.iter().filter(|_| sources.len() <= LARGEST_PROGRAM);
    let mains = candidates.filter(|it| super::source::has_main(it)).count();
    // A compiler takes `.C` for C++.
    let language = if sources.iter().any(|it| it.extension().is_some_and(|it| it == "C")) {
        " -x c"
    } else {
        ""
    };
    let sources: String = sources.iter().map(|it| format!(" {}", word(it))).collect();
    format!("pgrp cc{options}{}{language}{sources}", if mains == 1 { "" } else { " -c" })
}

pub fn of(survey: &Survey) -> Advice {
    let having = |kind, least| -> Vec<&File> {
        survey
            .files
            .iter()
            .filter(|it| it.kind == kind && it.findings.iter().any(|it| it.weight >= least))
            .collect()
    };
    let [sources, programs, libraries, objects] =
        [Kind::Source, Kind::Program, Kind::Library, Kind::Object]
            .map(|kind| having(kind, Weight::Possible));
    let every_source = having(Kind::Source, Weight::Nothing);
    let mut notes = Vec::new();
    let run = match (&programs[..], &libraries[..]) {
        ([], []) => None,
        ([one], []) => Some(format!("pgrp run {}", word(&one.path))),
        _ => {
            let legacy = words(&[&programs[..], &libraries].concat(), "--legacy ");
            Some(format!(
                "pgrp run{legacy} {}",
                programs.first().map_or("PROGRAM".into(), |it| word(&it.path))
            ))
        }
    };
    let command = if !sources.is_empty() {
        let is_stale = survey.has_binaries;
        let options = options(&every_source, Weight::Possible, &mut notes);
        notes.extend(run.map(|it| format!("a binary that is not rebuilt needs: {it}")));
        Some(build(&sources, &options, is_stale, &mut notes))
    } else {
        run.or((!objects.is_empty()).then(|| format!("cc{} -lpgrp-bsd", words(&objects, ""))))
    };
    if command.is_none() && !having(Kind::Source, Weight::Fallback).is_empty() {
        let options = options(&every_source, Weight::Fallback, &mut Vec::new());
        let hope = "a build for Linux should pass over the fallbacks";
        notes.push(format!("{hope}; if yours does not, run it under: pgrp build{options}"));
    }
    Advice { command, notes }
}
