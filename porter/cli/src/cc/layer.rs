//! What `--old-bsd` and `--old` mean for the compiler's command. No other module of the command
//! asks which layer is in force.

use super::command_line::CommandLine;
use super::compiler::Compiler;
use super::option_table;
use crate::failure::Result;
use crate::journal;
use crate::layout::Layout;
use crate::target::Target;
use pgrp_vocabulary::{Layer, Options};
use std::ffi::OsString;
use std::path::Path;

pub struct Profile {
    /// The name of its option, of its header and of its archive. `None` if there is no layer.
    pub name: Option<&'static str>,
    /// The directories of its headers, in the order in which they are searched.
    directories: &'static [&'static str],
    /// Options for C that the user's own override.
    defaults: &'static [&'static str],
    /// Options for C that override the user's own.
    overrides: &'static [&'static str],
    /// Options for C that only Clang has.
    pub for_clang: &'static [&'static str],
    /// Whether every C source has to be read before it is compiled.
    pub reads_all_c: bool,
    /// Whether the command line is an old makefile's, and the program starts as old ones did.
    is_for_old_builds: bool,
}

const NO_LAYER: Profile = Profile {
    name: None,
    directories: &[],
    defaults: &[],
    overrides: &[],
    for_clang: &[],
    reads_all_c: false,
    is_for_old_builds: false,
};

const OLD_BSD: Profile = Profile {
    name: Some("old-bsd"),
    directories: &["old-bsd"],
    defaults: &["-fcommon"],
    ..NO_LAYER
};

const OLD: Profile = Profile {
    name: Some("old"),
    directories: &["old", "old-bsd"],
    defaults: &["-fcommon", "-fno-pie", "-fsigned-char"],
    // Old code leans on all that the optimiser and its built-in functions assume away.
    overrides: &["-O0", "-fno-builtin", "-fno-stack-protector", "-U_FORTIFY_SOURCE"],
    for_clang: &["-fwritable-strings"],
    reads_all_c: true,
    is_for_old_builds: true,
};

/// The habits that C99 dropped. Compilers warn of the first two by default, and recent ones refuse all.
const HABITS_OF_C90: [&str; 4] = [
    "implicit-int",
    "implicit-function-declaration",
    "int-conversion",
    "incompatible-pointer-types",
];

/// For crates/old/src/c_library. Naming `main` takes it from an archive that comes before ours.
const START_AND_HEAP: [&str; 3] = [
    "-no-pie",
    "-Wl,--wrap=main,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free",
    "-Wl,-u,main",
];

/// The compiler's own archives, such as libgcov.a and libc.a, come after ours. Their calls are
/// wrapped too.
const HEAP_FOR_LATER_ARCHIVES: &str =
    "-Wl,-u,__wrap_malloc,-u,__wrap_calloc,-u,__wrap_realloc,-u,__wrap_free";

/// With no built-in functions, `fabs` and its like are calls, which the plain link did not need.
const MATHEMATICS: [&str; 2] = ["-Wl,--as-needed", "-lm"];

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

impl Profile {
    pub fn of(options: Options) -> &'static Self {
        match options.layer {
            Layer::None => &NO_LAYER,
            Layer::OldBsd => &OLD_BSD,
            Layer::Old => &OLD,
        }
    }

    /// Takes out an option of old compilers that today's would misread. BSD's `-R` made data
    /// read-only and took no value. Today's takes the next word, which has to be a directory.
    pub fn remove_obsolete_options(&self, given: &mut Vec<OsString>) {
        if self.is_for_old_builds {
            let is_directory = |word: &OsString| {
                Path::new(word).is_dir()
                    || (Path::new(word).is_absolute() && !Path::new(word).exists())
            };
            option_table::remove_flags(given, |flag, next| {
                flag == "-R" && !next.is_some_and(is_directory)
            });
        }
    }

    /// Puts the layer's options around the user's.
    pub fn around(
        &self,
        given: Vec<OsString>,
        line: &CommandLine,
        is_cxx: bool,
    ) -> Result<Vec<OsString>> {
        let Some(name) = self.name else { return Ok(given) };
        let header = Layout::find()?.header(&format!("{name}.h"))?;
        let for_c =
            |options: &[&str]| options.iter().filter(|_| !is_cxx).map(OsString::from).collect();
        let forced = vec!["-include".into(), header.clone().into()];
        let lenience = if is_cxx { Vec::new() } else { lenience(line) };
        let mut words =
            [for_c(self.defaults), lenience, forced, given, for_c(self.overrides)].concat();
        // After the program's own directories, and before the system's. musl-gcc would put its own
        // before any that -isystem named.
        for directory in self.directories {
            words.extend(["-I".into(), header.with_file_name(directory).into()]);
        }
        Ok(words)
    }

    /// Makes the words of a link suit the layer, and warns of what it cannot cover there.
    pub fn for_a_link(
        &self,
        words: Vec<OsString>,
        line: &CommandLine,
        compiler: &Compiler,
        triple: &str,
    ) -> Vec<OsString> {
        if !self.is_for_old_builds {
            return words;
        }
        let mut words: Vec<OsString> = words
            .into_iter()
            .filter_map(|word| with_todays_library(word, line, compiler))
            .collect();
        if !line.has(&["-shared", "-nostdlib", "-nostartfiles"]) {
            words.retain(|word| word != "-pie");
            words.extend(START_AND_HEAP.map(Into::into));
            words.push(HEAP_FOR_LATER_ARCHIVES.into());
        }
        if !line.has(&["-nostdlib", "-nodefaultlibs"]) {
            words.extend(MATHEMATICS.map(Into::into));
        }
        what_is_not_covered(line, compiler, triple).into_iter().for_each(journal::warn);
        words
    }
}

/// The options that let the user's language take what C90 took, and say as little of it.
fn lenience(line: &CommandLine) -> Vec<OsString> {
    let mut words = HABITS_OF_C90.map(|habit| format!("-Wno-error={habit}")).to_vec();
    if !line.has(&["-Wall"]) {
        words.extend(HABITS_OF_C90[..2].iter().map(|habit| format!("-Wno-{habit}")));
    }
    if !line.has(&["-std=", "--std=", "--std"]) {
        words.push("-DPGRP_OLD_DEFAULT_LANGUAGE".into());
    }
    words.into_iter().map(Into::into).collect()
}

fn what_is_not_covered(line: &CommandLine, compiler: &Compiler, triple: &str) -> Option<String> {
    let arch = Target::parse(triple).map(|target| target.arch).unwrap_or_default();
    Some(match &*arch {
        _ if line.has(&["-shared"]) => "in a shared library, --old covers neither pointers that pass through an int nor writes to string literals".into(),
        "x86" | "arm" | "x32" => return None,
        "x86_64" | "aarch64" if !compiler.is_for_musl(triple) => return None,
        "x86_64" | "aarch64" => "with musl, --old does not cover a pointer from malloc that passes through an int; if the program crashes, use glibc".into(),
        _ => format!("on {arch}, --old does not cover pointers that pass through an int"),
    })
}

/// Replaces a word that names a lost library by today's. `None` if it is no longer needed.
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
