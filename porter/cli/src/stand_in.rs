//! Links to this command that bear compilers' names, as `pgrp build` puts them on `PATH`.
//!
//! An installed one is `share/pgrp/compilers/OPTIONS/NAME/NAME`. Each has a directory to itself, so
//! that only compilers that exist come to be on `PATH`. The options are in the path because CMake
//! records it, and runs it later without `pgrp build`.

use crate::program;
use pgrp_vocabulary::Options;
use std::env;
use std::ffi::OsStr;
use std::path::Path;

pub const DIRECTORY: &str = "share/pgrp/compilers";

/// How `pgrp build` gives its options to the compilers that it starts.
pub const OPTIONS_VARIABLE: &str = "PGRP_BUILD";

pub fn inherited_options() -> Options {
    Options::spelled(&env::var(OPTIONS_VARIABLE).unwrap_or_default())
}

/// They take a compiler as their first argument. They go behind us, so that what they cache or
/// send is what we have made of the source.
pub fn is_launcher(name: &str) -> bool {
    ["ccache", "sccache", "distcc"].contains(&name)
}

/// `gcc` and its like, with any target before it and any version after it.
pub fn is_compiler(name: &str) -> bool {
    let name = name.trim_end_matches("-posix").trim_end_matches("-win32");
    let is_version = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let name =
        name.rsplit_once('-').filter(|(_, end)| is_version(end)).map_or(name, |(start, _)| start);
    let (target, base) = name.rsplit_once('-').unwrap_or(("", name));
    ["cc", "c++", "gcc", "g++", "clang", "clang++", "c89", "c99", "tcc"].contains(&base)
        && (target.is_empty() || target == "musl" || target.contains('-'))
}

/// If we were started under such a name: that name, and the options.
pub fn invoked(own_name: &OsStr) -> Option<(&OsStr, Options)> {
    let path = Path::new(own_name);
    let name = path.file_name()?;
    name.to_str().filter(|name| is_compiler(name) || is_launcher(name))?;
    let recorded =
        path.ancestors().nth(2).filter(|directory| is_ours(directory)).and_then(Path::file_name);
    let recorded = Options::spelled(&recorded.unwrap_or_default().to_string_lossy());
    Some((name, inherited_options().or(recorded)))
}

pub fn is_ours(path: &Path) -> bool {
    path.ancestors().any(|directory| directory.ends_with(DIRECTORY))
}

/// Takes the links off `PATH`, so that a compiler that runs another gets the real one.
pub fn step_aside() {
    let search = env::var_os("PATH").unwrap_or_default();
    if env::split_paths(&search).any(|directory| is_ours(&directory)) {
        let others =
            env::join_paths(env::split_paths(&search).filter(|directory| !is_ours(directory)));
        program::export("PATH", others.ok().as_deref());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_compiler_may_have_a_target_and_a_version() {
        for name in ["cc", "gcc-12", "musl-gcc", "x86_64-w64-mingw32-g++-posix"] {
            assert!(is_compiler(name), "{name}");
        }
        for name in ["gcc-ar", "pgrp-cc", "afl-gcc", "clang-format"] {
            assert!(!is_compiler(name), "{name}");
        }
    }
}
