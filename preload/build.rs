//! Linker flags for a library that every process in a tree has to load.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var("CARGO_CFG_TARGET_OS").as_deref() != Ok("linux") {
        return;
    }
    for flag in [
        // Run before the constructors of legacy libraries, which may already make the calls.
        "-Wl,-z,initfirst",
        "-Wl,-z,defs",
        "-nostartfiles",
        // `no_std` leaves these out. Before 2.34, glibc kept dlsym in libdl.
        "-lc",
        "-ldl",
    ] {
        println!("cargo::rustc-cdylib-link-arg={flag}");
    }
}
