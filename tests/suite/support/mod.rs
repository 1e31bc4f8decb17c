//! What the tests share.

#![allow(dead_code, reason = "each test binary that has this module uses only a part of it")]

mod compiler;
mod platform;
mod process;
mod scratch;
mod script;

pub use platform::{Platform, STRICT_C, cargo_build_release, make};
pub use process::{Ran, Run};
pub use scratch::Scratch;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// What differs between the test binaries that share this module. Each has one, as `crate::SUITE`.
pub struct Suite {
    /// How many folders its package is below the top of the source.
    pub depth: usize,
    /// The goal of make's that builds what it tests.
    pub goal: &'static str,
    /// How that goal's prefix in `build/` ends.
    pub prefix_suffix: &'static str,
    /// The variables that its scripts get, and the path in the source that each holds.
    pub paths: &'static [(&'static str, &'static str)],
}

/// Every dialect but `auto`.
pub const DIALECTS: [&str; 7] = ["bsd", "bsd42", "lenient", "posix", "svr4", "sysv", "vms"];

/// A path in the source tree.
pub fn source(path: &str) -> PathBuf {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    package.ancestors().nth(crate::SUITE.depth).unwrap().join(path)
}

pub fn read(path: impl AsRef<Path>) -> String {
    let path = path.as_ref();
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// Names something that could not be tested. CI sets `PGRP_TEST_NO_SKIPS`, which makes it a failure.
pub fn skip(why: &str) {
    let thread = std::thread::current();
    let line = format!("SKIPPED in {}: {why}\n", thread.name().unwrap_or("a test"));
    assert!(env::var_os("PGRP_TEST_NO_SKIPS").is_none(), "{line}");
    // Not `eprintln!`, which the test runner would swallow.
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}

pub fn which(tool: &str) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?)
        .map(|directory| directory.join(tool))
        .find(|path| path.is_file())
}

/// Whether an optional tool is installed; a named skip if not.
pub fn have(tool: &str) -> bool {
    let found = which(tool).is_some();
    if !found {
        skip(&format!("{tool} is not installed"));
    }
    found
}

/// The names that `nm` lists, without their versions.
pub fn symbols(file: &Path, options: &str) -> Vec<String> {
    let listing = Command::new("nm").args(options.split(' ')).arg(file).succeeds().stdout;
    let lines = listing.lines().filter(|line| !line.ends_with(':') && !line.contains(" A "));
    let names = lines.filter_map(|line| line.split(' ').next_back()?.split('@').next());
    let mut names: Vec<String> = names.filter(|name| !name.is_empty()).map(Into::into).collect();
    names.sort();
    names.dedup();
    names
}

/// The libraries that an ELF file needs.
pub fn needed(file: &Path) -> Vec<String> {
    let listing = Command::new("readelf").arg("-d").arg(file).succeeds().stdout;
    let lines = listing.lines().filter(|line| line.contains("(NEEDED)"));
    lines.map(|line| line.split(['[', ']']).nth(1).unwrap().to_owned()).collect()
}

/// Each function's version, name and signature.
pub fn baseline() -> Vec<[String; 3]> {
    let entry = |line: &str| {
        let (version, signature) = line.split_once(' ').unwrap();
        let name = signature.split('(').next().unwrap().rsplit([' ', '*']).next().unwrap();
        [version, name, signature].map(String::from)
    };
    read(source("crates/capi/baseline.txt"))
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(entry)
        .collect()
}

pub fn baseline_names() -> Vec<String> {
    let mut names: Vec<String> = baseline().into_iter().map(|[_, name, _]| name).collect();
    names.sort();
    names
}

pub fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().unwrap())
}

/// Each link of each page leads to a file.
pub fn assert_no_dead_link(documents: &Path) {
    let pages = documents.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    for page in pages.filter(|path| path.is_file()).chain([documents.join("README.md")]) {
        for link in
            read(&page).split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap())
        {
            assert!(page.with_file_name(link).exists(), "{}: {link}", page.display());
        }
    }
}
