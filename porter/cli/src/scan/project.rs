//! What the files beside a source say of how it is built.

use crate::{file, stand_in};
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
    fn compiler(&self) -> Option<String> {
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

    /// What to set `CC` to, so that the build goes through pgrp and has `flags`. `None` if the
    /// build's own setting will do.
    pub fn compiler_with(&self, flags: &str) -> Option<String> {
        let own = self.compiler().unwrap_or("cc".into());
        let program = own.split_whitespace().next().unwrap_or_default();
        // Only a name is looked for on `PATH`.
        let by_name = match program.rsplit_once('/') {
            Some((directory, name))
                if directory.starts_with('/') && stand_in::is_compiler(name) =>
            {
                &own[directory.len() + 1..]
            }
            _ => &own,
        };
        Some(format!("{by_name}{flags}")).filter(|setting| *setting != own)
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
    let names_it = |path: &PathBuf| {
        let directory = path.parent().unwrap_or(root);
        let text = with_its_includes(path, directory);
        text.lines().any(|line| match is_configure(path) {
            // Its other words are those of its probes.
            true => words(line).any(|word| is_file_of(word, source)),
            false => names(line, directory, source),
        })
    };
    build_files.is_empty() || build_files.iter().any(names_it)
}

/// The text of a build file in `directory`, and of each file that it plainly includes.
fn with_its_includes(path: &Path, directory: &Path) -> String {
    let text_of = |path: &Path| String::from_utf8_lossy(&file::start_of(path)).into_owned();
    let text = text_of(path);
    let lists =
        text.lines().filter_map(|line| line.trim_start_matches('-').strip_prefix("include"));
    let included = lists.flat_map(paths).map(|name| directory.join(name));
    let included = included.filter(|path| path.is_file()).map(|path| text_of(&path));
    included.collect::<Vec<_>>().join("\n") + "\n" + &text
}

fn paths(line: &str) -> impl Iterator<Item = &str> {
    line.split(|each: char| each.is_whitespace() || ":=,;()[]'\"\\".contains(each))
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    paths(line).flat_map(|path| path.split('/'))
}

/// Whether `word` is the name of `source`, or of its object.
fn is_file_of(word: &str, source: &Path) -> bool {
    matches!(word.rsplit_once('.'), Some((stem, "c" | "cc" | "cpp" | "o" | "lo"))
        if source.file_stem() == Some(stem.as_ref()))
}

/// Whether a line of a build file in `directory` has `source` by its name or by a pattern.
fn names(line: &str, directory: &Path, source: &Path) -> bool {
    let is_name =
        |word: &str| is_file_of(word, source) || source.file_stem() == Some(word.as_ref());
    let pattern = format!("*.{}", source.extension().unwrap_or_default().display());
    let is_searched = |path: &str| source.starts_with(directory.join(path));
    let is_pattern = |path: &str| match path.strip_suffix(&pattern) {
        Some(folder) if line.contains("GLOB_RECURSE") => is_searched(folder),
        Some("") if line.contains("shell find") => {
            paths(line).skip_while(|word| *word != "find").nth(1).is_some_and(is_searched)
        }
        // What a variable stands for is not known, and is most often the build file's directory.
        Some(folder) if folder.starts_with(['$', '/']) => {
            let below = folder.split_once('/').map_or("", |(_, below)| below);
            source.parent() == Some(&directory.join(below))
        }
        Some(folder) => source.parent() == Some(&directory.join(folder)),
        None => false,
    };
    words(line).any(is_name) || paths(line).any(is_pattern)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_has_the_sources_that_the_build_would_find() {
        for (line, expected) in [
            ("S = $(wildcard src/os/*.c)", true),
            ("S = $(wildcard $(TOP)/src/os/*.c)", true),
            ("S = $(shell find src -name '*.c')", true),
            ("S = $(shell find . -name '*.c')", true),
            ("file(GLOB S ${CMAKE_SOURCE_DIR}/src/os/*.c)", true),
            ("file(GLOB_RECURSE S src/*.c)", true),
            ("S = $(wildcard *.c src/*.c src/os/*.h)", false),
            ("S = $(shell find lib -name '*.c')", false),
            ("file(GLOB_RECURSE S lib/*.c)", false),
        ] {
            assert_eq!(names(line, ".".as_ref(), "./src/os/bsd.c".as_ref()), expected, "{line}");
        }
    }
}
