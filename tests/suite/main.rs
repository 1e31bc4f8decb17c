//! The library's tests, in one binary. Most build C programs from c-tests/ against `make lib`'s prefix.
//!
//! `cargo test` leaves out the slow ones, which are marked `ignore`, and `make test` runs them too.
//! `make cross` runs some of the modules again for other targets: see packaging/scripts/cross.sh.

#![allow(clippy::incompatible_msrv, reason = "the oldest Rust is promised only for the library")]

mod enosys;
mod generated;
mod kernel;
mod readme;
mod release;
mod released;
mod rust_api;
mod support;

/// These need Linux, or tools that only its distributions have.
#[cfg(target_os = "linux")]
#[path = "."]
mod linux {
    pub mod artifacts;
    pub mod backends;
    pub mod bindings;
    pub mod building;
    pub mod foreign;
    pub mod hosts;
    pub mod jobs;
    pub mod python;
    pub mod strict_scripts;
    pub mod vendoring;
}

const SUITE: support::Suite =
    support::Suite { depth: 0, goal: "lib", prefix_suffix: "-lib", paths: &[("top", "")] };

#[cfg(not(target_os = "linux"))]
#[test]
fn the_rest() {
    support::skip("the tests of the packages, and of what only Linux has, need Linux");
}
