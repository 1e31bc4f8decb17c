//! The version, and what has to change with it.

use crate::support::{Run, baseline, read, source};
use std::fs;
use std::process::Command;

/// Each version, its newest symbol version and its count of symbols. A row never changes.
const VERSIONS: &[(&str, &str, usize)] =
    &[("0.1.0", "PGRP_0.3", 38), ("0.1.1", "PGRP_0.4", 40), ("0.1.2", "PGRP_0.5", 42)];

#[test]
fn new_symbols_come_with_a_new_version() {
    let symbols = baseline();
    let today = (pgrp::version(), &*symbols.last().unwrap()[0], symbols.len());
    assert_eq!(VERSIONS.last(), Some(&today), "raise the version, and add a row for it");
    for (version, node, count) in VERSIONS {
        let known = symbols.iter().rposition(|[each, ..]| each == node).map(|at| at + 1);
        assert_eq!(known, Some(*count), "{node} has changed since {version}");
    }
}

#[test]
fn every_file_that_names_the_version_agrees() {
    let version = pgrp::version();
    assert!(read(source("meson.build")).contains(&format!("version: '{version}'")));
    let changes = read(source("CHANGELOG.md"));
    for (each, ..) in VERSIONS {
        assert!(changes.contains(&format!("\n## {each}\n")), "CHANGELOG.md lacks {each}");
    }
}

#[test]
fn the_changelog_states_each_crates_oldest_rust() {
    let changes = read(source("CHANGELOG.md"));
    let crates = fs::read_dir(source("crates")).unwrap().map(|entry| entry.unwrap().path());
    for directory in crates.chain([source("")]) {
        let manifest = read(directory.join("Cargo.toml"));
        assert!(manifest.contains("\nrust-version"), "{} declares none", directory.display());
        for version in manifest.lines().filter_map(|line| line.strip_prefix("rust-version = ")) {
            assert!(changes.contains(&format!("Rust {}", version.trim_matches('"'))), "{version}");
        }
    }
}

/// `cargo install --git` reads every manifest, and refuses to choose between two programs.
#[test]
fn no_example_is_a_package_with_a_program() {
    let examples = fs::read_dir(source("examples")).unwrap().map(|entry| entry.unwrap().path());
    let manifests: Vec<_> =
        examples.map(|path| path.join("Cargo.toml")).filter(|path| path.exists()).collect();
    assert!(!manifests.is_empty());
    for manifest in manifests {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["metadata", "--no-deps", "--offline", "--format-version=1", "--manifest-path"]);
        let said = cargo.arg(&manifest).succeeds().stdout;
        assert!(!said.contains(r#""kind":["bin"]"#), "{}", manifest.display());
    }
}
