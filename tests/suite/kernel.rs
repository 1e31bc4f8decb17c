//! The C tests of the contract, against the real kernel, on each backend that has job control.

use crate::support::{Platform, Run, Scratch};

fn passes(file: &str) {
    // One backend is linked statically and the other dynamically, unless the target is static.
    let shared = if cfg!(target_vendor = "apple") { "libpgrp.dylib" } else { "libpgrp.so" };
    for (backend, library) in [("", "libpgrp.a"), ("posix", shared)] {
        let (platform, scratch) = (Platform::with_backend(backend), Scratch::new());
        let is_static = platform.compiler.iter().any(|word| word == "-static");
        let library = platform.lib(if is_static { "libpgrp.a" } else { library });
        let rpath = format!("-Wl,-rpath,{}", platform.lib("").display());
        let is_emulated = platform.runner != Some(Vec::new());
        // qemu refuses a child that has no exit signal.
        let has_spare_groups = backend.is_empty() && cfg!(target_os = "linux") && !is_emulated;
        let mut build = platform.harnessed(&scratch, file);
        build.args(is_emulated.then_some("-DEMULATED"));
        build.args(has_spare_groups.then_some("-DSPARE_GROUPS")).arg(library).arg(rpath).succeeds();
        print!("{}", platform.program(&scratch, "a.out").succeeds().stdout);
    }
}

#[test]
fn calls() {
    passes("calls.c");
}

#[test]
fn helpers() {
    passes("helpers.c");
}

#[test]
fn terminal() {
    passes("terminal.c");
}

#[test]
fn concurrency() {
    passes("concurrency.c");
}

#[test]
fn differential() {
    passes("differential.c");
}

#[test]
fn jobs() {
    passes("jobs.c");
}
