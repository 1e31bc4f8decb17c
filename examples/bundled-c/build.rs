//! Compiles the old C through the overlay.

fn main() {
    let include = std::env::var("DEP_PGRP_INCLUDE").expect("pgrp-sys sets it");
    println!("cargo::rerun-if-changed=src/old.c");
    cc::Build::new()
        .file("src/old.c")
        .std("gnu89")
        .warnings(false)
        .define("PGRP_DIALECT_BSD", None)
        .include(format!("{include}/pgrp/overlay"))
        .flag("-include")
        .flag(format!("{include}/pgrp/overlay.h"))
        .compile("old");
}
