//! Every test, in one binary. Most build C programs from c-tests/ against an installed prefix.
//!
//! `make cross` runs some of the modules again for other targets: see packaging/scripts/cross.sh.

#![allow(clippy::incompatible_msrv, reason = "the oldest Rust is promised only for the library")]

mod enosys;
mod generated;
mod kernel;
mod readme;
mod release;
mod rust_api;
mod shapes;
mod support;

// These need Linux, or tools that only its distributions have.
#[cfg(target_os = "linux")]
mod artifacts;
#[cfg(target_os = "linux")]
mod backends;
#[cfg(target_os = "linux")]
mod bindings;
#[cfg(target_os = "linux")]
mod build_command;
#[cfg(target_os = "linux")]
mod cc_command;
#[cfg(target_os = "linux")]
mod cc_exact;
#[cfg(target_os = "linux")]
mod cc_invisible;
#[cfg(target_os = "linux")]
mod cc_surroundings;
#[cfg(target_os = "linux")]
mod demo;
#[cfg(target_os = "linux")]
mod foreign;
#[cfg(target_os = "linux")]
mod hosts;
#[cfg(target_os = "linux")]
mod install;
#[cfg(target_os = "linux")]
mod jobs;
#[cfg(target_os = "linux")]
mod mixed_trees;
#[cfg(target_os = "linux")]
mod old;
#[cfg(target_os = "linux")]
mod old_bsd;
#[cfg(target_os = "linux")]
mod old_messages;
#[cfg(target_os = "linux")]
mod preload;
#[cfg(target_os = "linux")]
mod python;
#[cfg(target_os = "linux")]
mod released;
#[cfg(target_os = "linux")]
mod routes;
#[cfg(target_os = "linux")]
mod run_command;
#[cfg(target_os = "linux")]
mod scan;
#[cfg(target_os = "linux")]
mod symptoms;
#[cfg(target_os = "linux")]
mod valid_c;
#[cfg(target_os = "linux")]
mod vendoring;

#[cfg(not(target_os = "linux"))]
#[test]
fn the_rest() {
    support::skip(
        "the tests of the command, the preload, the old layers and the packages need Linux",
    );
}
