//! `pgrp cc` with no job control: Windows and WASI, or the `unsupported` backend on this machine.

use crate::support::{DIALECTS, Platform, Run, Scratch, source};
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
fn every_plain_name_fails_through_the_overlay() {
    let (platform, scratch) = (platform(), Scratch::new());
    let form =
        |dialect: &str| if dialect.starts_with("bsd") { "-DBSD_FORM" } else { "-DSYSV_FORM" };
    let fixed = DIALECTS.map(|dialect| (dialect, form(dialect)));
    let counted = [("auto", "-DBSD_FORM"), ("auto", "-DSYSV_FORM")];
    for (dialect, form) in fixed.into_iter().chain(counted) {
        for declarations in [
            "-DHEADER -O2 -Wall -Wextra -Werror",
            "-std=gnu89 -w",
            "-DOWN_DECLARATIONS -std=gnu89 -w",
            "-DHEADER -DOWN_DECLARATIONS -O2 -Wall -Wextra -Werror",
        ] {
            let mut build = legacy(platform.pgrp_cc(&scratch, dialect), declarations);
            passes(&platform, &scratch, build.arg(form));
        }
    }
    let both = "-DHEADER -DBSD_FORM -DSYSV_FORM -Wall -Wextra -Werror";
    passes(&platform, &scratch, &mut legacy(platform.pgrp_cc(&scratch, "auto"), both));
}
