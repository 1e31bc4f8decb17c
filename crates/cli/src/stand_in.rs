//! Links to this command that bear compilers' names, as `pgrp build` puts them on `PATH`.
//!
//! An installed one is `share/pgrp/compilers/OPTIONS/NAME/NAME`. Each has a directory to itself, so
//! that only compilers that exist come to be on `PATH`. The options are in the path because CMake
//! records it, and runs it later without `pgrp build`.

use crate::options::Options;
use crate::program;
use std::env;
use std::ffi::OsStr;
use std::path::Path;

pub const DIRECTORY: &str = "share/pgrp/compilers";

/// They take a compiler as their first argument. They go behind us, so that what they cache or
/// send is what we have made of the source.
pub fn is_launcher(name: &str) -> bool {
    ["ccache", "sccache", "distcc"].contains(&name)
}

/// `gcc` and its like, with any target before it and any version after it.
pub fn is_compiler(name: &str) -> bool {
    let name = name.trim_end_matches("-posix").trim_end_matches("-win32");
    let is_version = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let name = name.rsplit_once('-').filter(|it| is_version(it.1)).map_or(name, |it| it.0);
    let (target, base) = name.rsplit_once('-').unwrap_or(("", name));
    ["cc", "c++", "gcc", "g++", "clang", "clang++", "c89", "c99", "tcc"].contains(&base)
        && (target.is_empty() || target == "musl" || target.contains('-'))
}

/// If we were started under such a name: that name, and the options.
pub fn invoked(own_name: &OsStr) -> Option<(&OsStr, Options)> {
    let path = Path::new(own_name);
    let name = path.file_name()?;
    name.to_str().filter(|name| is_compiler(name) || is_launcher(name))?;
    let recorded = path.ancestors().nth(2).filter(|it| is_ours(it)).and_then(Path::file_name);
    let recorded = Options::spelled(&recorded.unwrap_or_default().to_string_lossy());
    Some((name, Options::inherited().or(recorded)))
}

pub fn is_ours(path: &Path) -> bool {
    path.ancestors().any(|it| it.ends_with(DIRECTORY))
}

/// Takes the links off `PATH`, so that a compiler that runs another gets the real one.
pub fn step_aside() {
    let search = env::var_os("PATH").unwrap_or_default();
    if env::split_paths(&search).any(|it| is_ours(&it)) {
        let others = env::join_paths(env::split_paths(&search).filter(|it| !is_ours(it)));
        program::export("PATH", others.ok().as_deref());
    }
}
