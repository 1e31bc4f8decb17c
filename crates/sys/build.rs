//! Tells a dependent's build script where the headers are, as `DEP_PGRP_INCLUDE`.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!(r#"cargo::rustc-check-cfg=cfg(c_library, libm_warnings)"#);
    println!(r#"cargo::rustc-check-cfg=cfg(part, values("calls", "jobs"))"#);
    println!("cargo::metadata=include={}/include", env!("CARGO_MANIFEST_DIR"));
}
