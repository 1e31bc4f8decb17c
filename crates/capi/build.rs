//! Makes cargo's own libpgrp.so and libpgrp.a fit to use.

use std::env;
use std::path::PathBuf;

/// Those for which stable Rust has inline assembly.
const WITH_ASSEMBLY: [&str; 7] =
    ["x86", "x86_64", "arm", "aarch64", "riscv64", "loongarch64", "s390x"];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(c_library, libm_warnings)");
    println!(r#"cargo::rustc-check-cfg=cfg(part, values("calls", "jobs"))"#);
    println!("cargo::rustc-cfg=c_library");
    let setting = |name: &str| env::var(name).unwrap_or_default();
    let os = setting("CARGO_CFG_TARGET_OS");
    // `no_std` leaves out the dependency on libc.
    if os == "windows" {
        println!("cargo::rustc-link-lib=msvcrt");
    } else if env::var_os("CARGO_CFG_UNIX").is_some() {
        println!("cargo::rustc-cdylib-link-arg=-lc");
    }
    if os == "linux" || os == "android" || os.ends_with("bsd") {
        let soname = format!("libpgrp.so.{}", env!("CARGO_PKG_VERSION_MAJOR"));
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{soname}");
        link_beside_the_library(&soname, setting("OUT_DIR").into());
        let has_assembly = WITH_ASSEMBLY.contains(&&*setting("CARGO_CFG_TARGET_ARCH"));
        if has_assembly && env::var_os("CARGO_FEATURE_LIBM_WARNINGS").is_some() {
            println!("cargo::rustc-cfg=libm_warnings");
        }
    }
}

/// A program looks for the library by its soname. Cargo's results are three levels above ours.
fn link_beside_the_library(soname: &str, out_dir: PathBuf) {
    #[cfg(unix)]
    if let Some(results) = out_dir.ancestors().nth(3) {
        let _ = std::os::unix::fs::symlink("libpgrp.so", results.join(soname));
    }
}
