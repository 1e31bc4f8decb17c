//! The terminal scenario, on the demo's shell and on the shells that it starts.

use crate::support::{Platform, Run, STRICT_C, Scratch, have, make, source};
use std::process::Command;

struct Demo {
    platform: Platform,
    scratch: Scratch,
}

impl Demo {
    fn built_with(dialect: &str) -> Self {
        let (platform, scratch) = (Platform::get(), Scratch::new());
        platform.cc(&scratch).args(STRICT_C).arg(source("examples/demo/scenario.c")).succeeds();
        let mut build = platform.pgrp_cc(&scratch, dialect);
        build
            .args(["-std=gnu89", "-w", "-o", "oldsh"])
            .arg(source("examples/demo/oldsh.c"))
            .succeeds();
        Self { platform, scratch }
    }

    fn scenario(&self) -> Command {
        self.platform.program(&self.scratch, "a.out")
    }
}

#[test]
fn plain_cc_splits_the_pipeline() {
    let ran = Demo::built_with("none").scenario().arg("./oldsh").run();
    assert!(!ran.status.success() && ran.stdout.contains("the pipeline is split"), "{ran}");
}

#[test]
fn pgrp_cc_gives_job_control() {
    for dialect in ["auto", "bsd", "bsd42"] {
        Demo::built_with(dialect).scenario().arg("./oldsh").succeeds();
    }
}

#[test]
fn pgrp_run_mends_the_broken_binary_and_no_shell_that_it_starts() {
    let demo = Demo::built_with("none");
    let pgrp = demo.platform.prefix.join("bin/pgrp");
    for run in [&["run", "./oldsh"][..], &["run", "--legacy", "oldsh", "./oldsh"]] {
        demo.scenario().arg(&pgrp).args(run).succeeds();
        for (shell, line) in [("bash", "bash --norc -i"), ("dash", "dash -i")] {
            if have(shell) {
                demo.scenario().args(["--first", line]).arg(&pgrp).args(run).succeeds();
            }
        }
    }
}

#[test]
fn make_demo_shows_all_three() {
    Platform::get();
    let shown = make().arg("demo").succeeds().stdout;
    assert_eq!((shown.matches("WRONG").count(), shown.matches("RIGHT").count()), (1, 2), "{shown}");
}
