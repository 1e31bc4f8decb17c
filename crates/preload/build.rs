//! Linker flags for a library that every process in a tree has to load.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=hook.ld");
    println!("cargo::rustc-check-cfg=cfg(stat64, profiler_hook)");
    if env::var("CARGO_CFG_TARGET_OS").as_deref() != Ok("linux") {
        return;
    }
    let target = env::var("TARGET").unwrap_or_default();
    let arch = env::var("CARGO_CFG_TARGET_ARCH").unwrap_or_default();
    let is_narrowed = target.ends_with("x32") || target.ends_with("ilp32");
    if ["x86", "x86_64", "aarch64", "s390x"].contains(&arch.as_str()) && !is_narrowed {
        println!("cargo::rustc-cfg=stat64");
    }
    // GNU ld can lay the library out in two mappings where LLD takes four, and each one costs every
    // process in the tree about 1% of its start-up.
    let path = env::var_os("PATH").unwrap_or_default();
    let has_gnu_ld = env::split_paths(&path).any(|directory| directory.join("ld.bfd").is_file());
    if has_gnu_ld && env::var_os("HOST") == env::var_os("TARGET") {
        println!("cargo::rustc-cdylib-link-arg=-fuse-ld=bfd");
    }
    let mut flags = vec![
        "-Wl,-z,noseparate-code",
        // Run before the constructors of legacy libraries, which may already make the calls.
        "-Wl,-z,initfirst",
    ];
    // On Arm the first file sets the ABI's version, and unwinding tables name a routine of GCC's.
    flags.push(if arch == "arm" { "-lgcc_eh" } else { "-nostartfiles" });
    // Where libraries have start-up code that calls it: see src/later.rs.
    if ["x86", "x86_64", "arm", "aarch64", "s390x", "powerpc64"].contains(&arch.as_str()) {
        println!("cargo::rustc-cfg=profiler_hook");
        flags.extend([
            concat!("-T", env!("CARGO_MANIFEST_DIR"), "/hook.ld"),
            "-Wl,--hash-style=gnu",
        ]);
    }
    // musl's build names no libc, because to glibc's loader `libc.so` is missing or not a library.
    if env::var("CARGO_CFG_TARGET_ENV").as_deref() != Ok("musl") {
        // `no_std` leaves this out.
        flags.extend(["-Wl,-z,defs", "-lc"]);
    }
    for flag in flags {
        println!("cargo::rustc-cdylib-link-arg={flag}");
    }
}
