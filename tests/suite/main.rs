//! Every test, in one binary. Most build C programs from c-tests/ against an installed prefix.
//!
//! `make cross` runs `enosys`, `kernel`, `preload`, `routes` and `shapes` again for other targets.

mod artifacts;
mod backends;
mod bindings;
mod cc_command;
mod demo;
mod enosys;
mod generated;
mod install;
mod kernel;
mod preload;
mod roff;
mod routes;
mod run_command;
mod rust_api;
mod shapes;
mod support;
