//! Which sources a tree's build files list. Projects keep whole files for other systems, which
//! none of them does.

use super::tree::{Tree, endings, is_header, normal};
use crate::{file, stand_in};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

#[rustfmt::skip]
const BUILD_FILES: [&str; 24] = [
    "GNUmakefile", "makefile", "Makefile", "GNUmakefile.in", "makefile.in", "Makefile.in", "Makefile.inc",
    "Makefile.SH", "Imakefile", "Kbuild", "Kbuild.src", "CMakeLists.txt", "meson.build", "configure",
    "Configure", "configure.ac", "configure.in", "BUILD.bazel", "BUILD.gn", "SConstruct", "SConscript",
    "wscript", "build.ninja", "build.zig",
];
const HANDLERS: [&str; 8] = ["ln", "cp", "rm", "tar", "shar", "lint", "ctags", "etags"];
const SOURCE_SUFFIXES: [&str; 6] = ["c", "cc", "cpp", "cxx", "y", "l"];
const OBJECT_SUFFIXES: [&str; 4] = ["o", "lo", "$", "@OBJEXT@"];

pub fn is_build_file(path: &Path) -> bool {
    path.file_name().is_some_and(|name| BUILD_FILES.iter().any(|each| name == *each))
        || path.extension().is_some_and(|suffix| suffix == "am" || suffix == "cmake")
}

pub fn is_configure(path: &Path) -> bool {
    path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("configure"))
}

/// Each path is [`normal`], and that of a file has no suffix.
#[derive(Default)]
pub struct Listing {
    /// The tree's sources.
    existing: HashSet<PathBuf>,
    /// Those that are named by their path from a build file.
    files: HashSet<PathBuf>,
    /// The other names of sources and objects, which make may look for anywhere.
    endings: HashSet<PathBuf>,
    /// Each word with no suffix, after the directory of its build file.
    words: HashSet<PathBuf>,
    /// Where a pattern takes each source, and where it takes each below there too.
    folders: HashSet<PathBuf>,
    searched: HashSet<PathBuf>,
    /// The directories of the build files that have a pattern which cannot be followed.
    unclear: HashSet<PathBuf>,
}

impl Listing {
    pub fn read(tree: &Tree) -> Self {
        let compiled = tree.sources.iter().filter(|path| !is_header(path));
        let existing = compiled.map(|path| normal(path).with_extension("")).collect();
        let mut listing = Self { existing, ..Self::default() };
        let for_linux = tree.build_files.iter().filter(|path| !tree.is_for_another_system(path));
        let mut pending: Vec<(PathBuf, PathBuf)> =
            for_linux.map(|path| (path.clone(), normal(&path.with_file_name("")))).collect();
        let mut seen: HashSet<PathBuf> = pending.iter().map(|(path, _)| normal(path)).collect();
        while let Some((path, directory)) = pending.pop() {
            let text = String::from_utf8_lossy(&file::start_of(&path)).replace("\\\n", " ");
            for line in text.lines().filter(|line| may_name_what_is_compiled(line)) {
                listing.add(line, &directory, is_configure(&path));
                let places =
                    included(line).flat_map(|name| [directory.join(&name), tree.root.join(name)]);
                let new = places.filter(|path| path.is_file() && seen.insert(normal(path)));
                pending.extend(new.map(|path| (path, directory.clone())));
            }
        }
        listing
    }

    /// The other words of a `configure` are those of its probes.
    fn add(&mut self, line: &str, directory: &Path, has_only_files: bool) {
        for word in paths(line).filter(|word| !has_only_files || !word.contains('*')) {
            match word.rsplit_once('.').filter(|(_, suffix)| !suffix.contains('/')) {
                Some((stem, suffix)) if stem.contains('*') && SOURCE_SUFFIXES.contains(&suffix) => {
                    self.add_pattern(stem, line, directory);
                }
                Some((stem, suffix)) if SOURCE_SUFFIXES.contains(&suffix) => {
                    self.add_file(stem, &after_variables(stem), directory);
                }
                // An object's directory need not be that of its source.
                Some((stem, suffix)) if OBJECT_SUFFIXES.contains(&suffix) => {
                    self.add_file(stem, last_part(stem).as_ref(), directory);
                }
                None if !has_only_files => _ = self.words.insert(directory.join(last_part(word))),
                _ => {}
            }
        }
        if line.contains("aux_source_directory") {
            self.unclear.insert(directory.into());
        }
    }

    fn add_file(&mut self, stem: &str, ending: &Path, directory: &Path) {
        let path = normal(&directory.join(stem));
        match self.existing.contains(&path) {
            true => self.files.insert(path),
            false => self.endings.insert(ending.into()),
        };
    }

    fn add_pattern(&mut self, stem: &str, line: &str, directory: &Path) {
        let folder = stem.strip_suffix('*').filter(|it| it.is_empty() || it.ends_with('/'));
        let Some(folder) = folder.filter(|it| !it.contains('*')) else {
            self.unclear.insert(directory.into());
            return;
        };
        // What a variable stands for is not known, and is most often the build file's directory.
        let has_variable = folder.starts_with('/') || folder.contains('$');
        let place = normal(&directory.join(if has_variable {
            after_variables(folder)
        } else {
            folder.into()
        }));
        let found_in = paths(line).skip_while(|word| *word != "find").nth(1);
        if has_variable
            || found_in.is_some_and(|word| word.contains('$'))
            || line.contains("rwildcard")
        {
            self.unclear.insert(directory.into());
        }
        match found_in {
            Some(start) => self.searched.insert(normal(&directory.join(start))),
            None if line.contains("GLOB_RECURSE") => self.searched.insert(place),
            None => self.folders.insert(place),
        };
    }

    /// Whether a build file has the source, by its name or by a pattern.
    pub fn has(&self, source: &Path) -> bool {
        let path = normal(source).with_extension("");
        let name = path.file_name().unwrap_or_default();
        let is_taken_in =
            |above: &Path| self.searched.contains(above) || self.words.contains(&above.join(name));
        self.files.contains(&path)
            || endings(&path).any(|ending| self.endings.contains(ending))
            || path.parent().is_some_and(|folder| self.folders.contains(folder))
            || path.ancestors().skip(1).any(is_taken_in)
    }

    /// Whether a build file above the source has a pattern that may take it.
    pub fn may_have(&self, source: &Path) -> bool {
        normal(source).ancestors().any(|above| self.unclear.contains(above))
    }
}

/// A comment does not. Nor does a list of what is only shipped, or a command that only handles files.
fn may_name_what_is_compiled(line: &str) -> bool {
    let first = paths(line).next().unwrap_or_default();
    let is_handler = |word: &str| HANDLERS.contains(&word.trim_start_matches(['-', '@']));
    let is_compiler = |word: &str| word.contains("CC") || stand_in::is_compiler(word);
    let is_handling =
        line.starts_with('\t') && paths(line).any(is_handler) && !paths(line).any(is_compiler);
    !(first.starts_with('#')
        || first.ends_with("_DIST")
        || first.starts_with("DIST")
        || is_handling)
}

fn included(line: &str) -> impl Iterator<Item = PathBuf> {
    let names = line.trim_start_matches(['-', '.', ' ']).strip_prefix("include");
    paths(names.unwrap_or_default()).map(after_variables)
}

fn paths(line: &str) -> impl Iterator<Item = &str> {
    let is_between = |each: char| each.is_whitespace() || ":=,;()[]'\"\\".contains(each);
    line.split(is_between).filter(|word| !word.is_empty())
}

fn last_part(path: &str) -> &str {
    path.rsplit(['/', '}']).next().unwrap_or_default()
}

/// The end of a path, from after its last variable or `..`.
fn after_variables(path: &str) -> PathBuf {
    let is_plain = |part: &&str| !part.contains(['$', '%', '@']) && *part != "..";
    let parts: Vec<&str> = path.rsplit('/').take_while(is_plain).collect();
    normal(&parts.into_iter().rev().collect::<PathBuf>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_has_the_sources_that_the_build_would_find() {
        for (line, has, may_have) in [
            ("S = $(wildcard src/os/*.c)", true, false),
            ("S = $(wildcard $(TOP)/src/os/*.c)", true, true),
            ("S = $(shell find src -name '*.c')", true, false),
            ("S = $(shell find . -name '*.c')", true, false),
            ("file(GLOB S ${CMAKE_SOURCE_DIR}/src/os/*.c)", true, true),
            ("file(GLOB_RECURSE S src/*.c)", true, false),
            ("t_SOURCES = %D%/os/bsd.c", true, false),
            ("OBJECTS = obj/bsd.$(OBJEXT)", true, false),
            ("PARTS = main bsd", true, false),
            ("S = $(wildcard $(DIRECTORIES)/*.c)", false, true),
            ("S = $(wildcard src/*/*.c)", false, true),
            ("S = $(wildcard *.c src/*.c src/os/*.h)", false, false),
            ("S = $(shell find lib -name '*.c')", false, false),
            ("file(GLOB_RECURSE S lib/*.c)", false, false),
            ("S = lib/bsd.c", false, false),
        ] {
            let (mut listing, source) = (Listing::default(), Path::new("./src/os/bsd.c"));
            listing.add(line, "".as_ref(), false);
            assert_eq!((listing.has(source), listing.may_have(source)), (has, may_have), "{line}");
        }
    }
}
