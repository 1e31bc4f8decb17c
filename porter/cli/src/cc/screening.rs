//! What can be decided from the command line alone.

use super::command_line::{CommandLine, Kind, Stage};
use super::option_table;
use crate::failure::Result;
use crate::trace::Trace;
use pgrp::table::Dialect;
use pgrp_vocabulary::{Layer, Options};
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::{env, fs};

/// Where CMake and Meson compile their probes.
const PROBE_DIRECTORIES: [&str; 3] = ["CMakeScratch", "CMakeTmp", "meson-private"];

#[derive(PartialEq)]
pub enum Screening {
    /// The compiler is to get the command as it stands.
    HandOver,
    Proceed,
}

/// Takes our own flags from among the compiler's options, where CFLAGS may have put them. No
/// compiler has these.
pub fn take_our_flags(given: &mut Vec<OsString>, mut options: Options) -> (Options, Trace) {
    let mut trace = Trace::Off;
    option_table::remove_flags(given, |word, _| {
        let name = word.to_str().and_then(|word| word.strip_prefix("--")).unwrap_or_default();
        match Layer::named(name) {
            Some(layer) => options = options.or(Options { dialect: None, layer }),
            None if name == "trace" => trace = Trace::ToStandardError,
            None => return false,
        }
        true
    });
    (options, trace)
}

/// `-DPGRP_DIALECT_BSD` and its like are the overlay's way to choose a dialect.
pub fn with_overlays_dialect(line: &CommandLine, options: Options) -> Options {
    let named = |value: &OsStr| Dialect::named(value.as_bytes().strip_prefix(b"PGRP_DIALECT_")?);
    options.or(Options { dialect: line.values("-D").filter_map(named).last(), ..options })
}

pub fn screen(line: &CommandLine, options: Options) -> Result<Screening> {
    refuse_to_overwrite_a_source(line)?;
    let has_too_few_outputs = matches!(line.stage(), Stage::Assembly | Stage::Object)
        && line.output().is_some()
        && line.inputs().filter(|input| input.kind != Kind::Other).count() > 1;
    let has_no_work = line.inputs().next().is_none() && line.stage() != Stage::Link;
    let is_for_the_compiler = line.is_cut_short
        || has_too_few_outputs
        || has_no_work
        || line.has(&["-###"])
        || (options.is_default() && is_probe(line));
    Ok(if is_for_the_compiler { Screening::HandOver } else { Screening::Proceed })
}

/// A compiler cannot see this for itself once it is given something else in the source's place.
fn refuse_to_overwrite_a_source(line: &CommandLine) -> Result<()> {
    let identity = |path: &Path| {
        fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|file| (file.dev(), file.ino()))
    };
    let is_read = |output: &Path| {
        let written = identity(output);
        written.is_some() && line.inputs().any(|input| identity(&input.path) == written)
    };
    // A linker may write over an object that it has read.
    let has_source = line.inputs().any(|input| input.kind != Kind::Other);
    let default_outputs = line
        .inputs()
        .filter_map(|input| line.output_of(input).filter(|_| input.kind != Kind::Other));
    match default_outputs
        .chain(line.output().map(Path::to_owned))
        .find(|output| has_source && is_read(output))
    {
        Some(output) => Err(format!(
            "{} is both an input and the output; name another with -o",
            output.display()
        )
        .into()),
        None => Ok(()),
    }
}

/// Whether a build is asking what the host has. It is to hear the truth.
pub fn is_probe(line: &CommandLine) -> bool {
    let here = env::current_dir().unwrap_or_default();
    line.inputs().any(|input| is_probes_path(&here.join(&input.path))) || is_run_by_configure()
}

fn is_probes_path(path: &Path) -> bool {
    path.file_stem().is_some_and(|stem| stem == "conftest")
        || path.iter().any(|part| PROBE_DIRECTORIES.iter().any(|&directory| part == directory))
}

/// A script that is not autoconf's may give its probes any name.
fn is_run_by_configure() -> bool {
    let parent = fs::read(format!("/proc/{}/cmdline", std::os::unix::process::parent_id()));
    let parent = parent.unwrap_or_default();
    let script = parent.split(|&byte| byte == 0).skip(1).find(|word| !word.starts_with(b"-"));
    let name = script.and_then(|path| Path::new(OsStr::from_bytes(path)).file_name());
    name.is_some_and(|name| name.eq_ignore_ascii_case("configure"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn our_options_may_come_among_the_compilers() {
        let mut given = ["-c", "--old", "-DPGRP_DIALECT_SVR4", "--old-bsd", "-Xlinker", "--trace"]
            .map(OsString::from)
            .to_vec();
        let (options, _) = take_our_flags(&mut given, Options::default());
        assert_eq!(
            with_overlays_dialect(&CommandLine::parse(&given), options).to_string(),
            "svr4+old"
        );
        assert_eq!(given.len(), 4);
    }

    #[test]
    fn a_probe_is_known_by_its_name_or_place() {
        let paths = ["/a/conftest.c", "/a/CMakeFiles/CMakeScratch/b/src.c", "/a/conftests/b.c"];
        assert_eq!(paths.map(|path| is_probes_path(path.as_ref())), [true, true, false]);
    }
}
