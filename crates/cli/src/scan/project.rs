//! What the files beside a source say of how it is built.

use crate::file;
use std::path::{Path, PathBuf};

/// The file that marks each kind of build, and the commands that run it. A plain make has none.
const BUILDS: [(&str, Option<&str>); 8] = [
    ("GNUmakefile", None),
    ("makefile", None),
    ("Makefile", None),
    ("configure", Some("sh ./configure && make")),
    // A directory that was configured before would keep the compiler that it recorded.
    ("CMakeLists.txt", Some("cmake -B pgrp-build && cmake --build pgrp-build")),
    ("meson.build", Some("meson setup pgrp-build && meson compile -C pgrp-build")),
    ("configure.ac", Some("autoreconf -i && ./configure && make")),
    ("Configure", Some("sh ./Configure && make")),
];

#[derive(PartialEq)]
pub struct Build {
    pub directory: PathBuf,
    pub script: Option<&'static str>,
}

impl Build {
    /// What the makefile sets `CC` to, if it plainly does.
    pub fn compiler(&self) -> Option<String> {
        let makefiles = BUILDS.iter().filter(|(_, script)| script.is_none());
        let makefile =
            makefiles.map(|(name, _)| self.directory.join(name)).find(|path| path.is_file())?;
        let bytes = file::start_of(&makefile);
        String::from_utf8_lossy(&bytes).lines().rev().find_map(|line| {
            let value =
                line.strip_prefix("CC")?.trim_start_matches([' ', '\t', ':']).strip_prefix('=')?;
            Some(value.split('#').next()?.trim().to_owned())
        })
    }
}

/// The topmost one that is in or above `directory`, and within `root`.
pub fn build_of(directory: &Path, root: &Path) -> Option<Build> {
    let directories = directory.ancestors().take_while(|directory| directory.starts_with(root));
    let build_in = |directory: &Path| {
        let has = |name: &str| directory.join(name).is_file();
        // GNU's packages come with a GNUmakefile, which only says to configure first.
        let is_unconfigured = has("configure") && has("Makefile.in") && !has("Makefile");
        let (_, script) = BUILDS
            .into_iter()
            .find(|(name, script)| has(name) && (script.is_some() || !is_unconfigured))?;
        Some(Build { directory: directory.into(), script })
    };
    directories.filter_map(build_in).last()
}

/// Whether the build surely compiles `source`. Projects keep whole files for other systems, which
/// no build file names, or which `configure` chooses among.
pub fn surely_compiles(source: &Path, root: &Path) -> bool {
    let directories =
        source.ancestors().skip(1).take_while(|directory| directory.starts_with(root));
    let paths = directories.flat_map(|directory| BUILDS.map(|(name, _)| directory.join(name)));
    let build_files: Vec<PathBuf> = paths.filter(|path| path.is_file()).collect();
    let is_configure = |path: &PathBuf| path.file_stem().is_some_and(|stem| stem == "configure");
    if source.extension().is_some_and(|suffix| suffix == "h") {
        return !build_files.iter().any(is_configure);
    }
    let stem = source.file_stem().unwrap_or_default().to_string_lossy();
    let names_it = |path: &PathBuf| {
        let text = String::from_utf8_lossy(&file::start_of(path)).into_owned();
        let mut words =
            text.split(|each: char| each.is_whitespace() || "/:=,;()[]'\"\\".contains(each));
        words.any(|word| match word.rsplit_once('.') {
            Some((name, "c" | "cc" | "cpp" | "o" | "lo")) if name == stem => true,
            // Its other words are those of its probes.
            _ if is_configure(path) => false,
            _ => word == stem || (word == "*.c" && path.parent() == source.parent()),
        })
    };
    build_files.is_empty() || build_files.iter().any(names_it)
}
