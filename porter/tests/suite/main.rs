//! The tests of the command, the preload and the old layers, in one binary, against `make`'s prefix.
//!
//! `make cross` runs some of the modules again for other targets: see packaging/scripts/cross.sh.

mod enosys;
mod shapes;
mod support;

/// These need Linux, or tools that only its distributions have.
#[cfg(target_os = "linux")]
#[path = "."]
mod linux {
    pub mod artifacts;
    pub mod build_command;
    pub mod cc_command;
    pub mod cc_exact;
    pub mod cc_invisible;
    pub mod cc_surroundings;
    pub mod demo;
    pub mod foreign;
    pub mod install;
    pub mod mixed_trees;
    pub mod old;
    pub mod old_bsd;
    pub mod old_messages;
    pub mod preload;
    pub mod released;
    pub mod routes;
    pub mod run_command;
    pub mod scan;
    pub mod symptoms;
    pub mod valid_c;
}
#[cfg(target_os = "linux")]
use linux::{old, old_bsd, preload, routes, scan};

const SUITE: support::Suite = support::Suite {
    depth: 1,
    goal: "all",
    prefix_suffix: "",
    paths: &[("top", ""), ("shapes", "porter/c-tests/shapes")],
};

#[cfg(not(target_os = "linux"))]
#[test]
fn the_rest() {
    support::skip("the tests of the command, the preload and the old layers need Linux");
}
