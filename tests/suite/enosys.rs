//! No job control: Windows and WASI, or the `unsupported` backend on this machine.

use crate::kernel::Folder;
use crate::support::{Platform, Run, STRICT_C, Scratch, source};
use std::process::Command;

fn platform() -> Platform {
    let usual = Platform::get();
    if usual.has_job_control() { Platform::with_backend("unsupported") } else { usual }
}

fn passes(platform: &Platform, scratch: &Scratch, build: &mut Command) {
    let built = build.args(["-o", "a.exe"]).succeeds();
    assert_eq!(built.stderr, "", "{built}");
    platform.program(scratch, "a.exe").succeeds();
}

fn legacy(mut compiler: Command, flags: &str) -> Command {
    compiler.args(flags.split_whitespace()).arg(source("c-tests/legacy/no-job-control.c"));
    compiler
}

#[test]
fn every_entry_point_fails() {
    let (platform, scratch) = (platform(), Scratch::new());
    let mut build = platform.cc(&scratch);
    build.args(STRICT_C).arg(source("c-tests/enosys.c")).arg(platform.lib("libpgrp.a"));
    passes(&platform, &scratch, &mut build);
}

#[test]
fn windows_has_jobs_unless_the_backend_is_chosen() {
    if !Platform::get().target.contains("windows") {
        return;
    }
    for (backend, programs) in [("", 3), ("unsupported", 1)] {
        let (platform, folder) = (Platform::with_backend(backend), Folder::new());
        folder.build(&platform, "").succeeds();
        assert_eq!(folder.programs().len(), programs);
        print!("{}", folder.run(&platform).succeeds().stdout);
    }
}

#[test]
fn every_plain_name_fails_when_relinked() {
    let (platform, scratch) = (platform(), Scratch::new());
    let mut build = legacy(platform.cc(&scratch), "-DBSD_FORM -DOWN_DECLARATIONS -std=gnu89 -w");
    passes(&platform, &scratch, build.arg(platform.lib("libpgrp-bsd.a")));
}

#[test]
fn every_plain_name_fails_through_pkg_config() {
    if !crate::support::have("pkg-config") {
        return;
    }
    let (platform, scratch) = (platform(), Scratch::new());
    let flags =
        scratch.shell(&platform.prefix, "pkg-config --cflags --libs pgrp-overlay").succeeds();
    let mut build = legacy(platform.plain_cc(&scratch), "-DHEADER -DBSD_FORM -DSYSV_FORM -w");
    // macOS has no static programs.
    let rpath = format!("-Wl,-rpath,{}", platform.lib("").display());
    let linking = if cfg!(target_vendor = "apple") { &rpath } else { "-static" };
    passes(&platform, &scratch, build.args(flags.stdout.split_whitespace()).arg(linking));
}
