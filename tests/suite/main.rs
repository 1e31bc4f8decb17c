//! Every test, in one binary. Most build C programs from c-tests/ against an installed prefix.
//!
//! `make cross` runs some of the modules again for other targets: see packaging/scripts/cross.sh.

mod artifacts;
mod backends;
mod bindings;
mod cc_command;
mod demo;
mod enosys;
mod foreign;
mod generated;
mod hosts;
mod install;
mod kernel;
mod preload;
mod readme;
mod released;
mod routes;
mod run_command;
mod rust_api;
mod shapes;
mod support;
mod symptoms;
