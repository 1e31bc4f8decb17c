//! Every test, in one binary. Most build C programs from c-tests/ against an installed prefix.
//!
//! `make cross` runs some of the modules again for other targets: see packaging/scripts/cross.sh.

mod artifacts;
mod backends;
mod bindings;
mod build_command;
mod cc_command;
mod cc_exact;
mod cc_invisible;
mod demo;
mod enosys;
mod foreign;
mod generated;
mod hosts;
mod install;
mod kernel;
mod mixed_trees;
mod old_bsd;
mod preload;
mod readme;
mod released;
mod routes;
mod run_command;
mod rust_api;
mod scan;
mod shapes;
mod support;
mod symptoms;
