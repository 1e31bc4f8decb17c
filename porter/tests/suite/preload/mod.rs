//! libpgrp-preload.so. The tests in `tree` start this machine's own programs.

mod binaries;
mod later;
mod settings;
mod trace;
mod tree;

use crate::support::{Platform, Run, STRICT_C, Scratch, source};
use std::path::PathBuf;
use std::process::Command;

pub const UNTOUCHED: &str = "program=host library=host modern=host\n";
pub const PROGRAM_MENDED: &str = "program=bsd library=host modern=host\n";
pub const LIBRARY_MENDED: &str = "program=host library=bsd modern=host\n";
pub const BOTH_MENDED: &str = "program=bsd library=bsd modern=host\n";

/// `old`, an old program that loads `lib/libold.so` and `libmodern.so`: see porter/c-tests/preload/report.c.
pub struct Fixture {
    pub platform: Platform,
    pub scratch: Scratch,
}

impl Fixture {
    pub fn new() -> Self {
        Self::built_with("", "-fPIC")
    }

    pub fn built_with(program_flags: &str, library_flags: &str) -> Self {
        let (platform, scratch) = (Platform::get(), Scratch::new());
        std::fs::create_dir(scratch.path("lib")).unwrap();
        let cc = |flags: &str, file: &str| {
            let mut command = platform.cc(&scratch);
            command.arg(source("porter/c-tests/preload").join(file)).args(flags.split_whitespace());
            command
        };
        let probe = |flags: &str, name: &str| {
            let mut command = cc(flags, "probe.c");
            command.args(["-std=gnu89", "-w", &format!("-DPROBE={name}_meaning")]);
            command
        };
        let [old, modern] = ["lib/libold.so", "libmodern.so"].map(|name| scratch.path(name));
        probe(library_flags, "library").arg("-shared").arg("-o").arg(&old).succeeds();
        cc("-shared -fPIC -fno-plt -o", "modern.c").arg(&modern).args(STRICT_C).succeeds();
        cc("-c -fPIC", "report.c").args(STRICT_C).succeeds();
        let mut link = probe(program_flags, "program");
        link.args(["report.o", "-o", "old"]).args([old, modern]).arg("-ldl").succeeds();
        Self { platform, scratch }
    }

    /// A shared library, from this C text, to preload.
    pub fn library(&self, text: &str) -> PathBuf {
        let mut build = self.platform.cc(&self.scratch);
        build.arg(self.scratch.write("extra.c", text)).args(["-shared", "-fPIC"]).succeeds();
        self.scratch.path("a.out")
    }

    /// `old` under the preload, with these variables.
    pub fn old(&self, variables: &[(&str, &str)]) -> Command {
        let mut command = self.platform.preloaded(&self.scratch, "old");
        command.envs(variables.iter().copied());
        command
    }

    /// The arguments that make `old` exec `program`, which is for the same target.
    pub fn exec(&self, program: &str) -> Vec<String> {
        let path = self.scratch.path(program).to_str().unwrap().to_owned();
        [vec!["exec".into()], self.platform.runner.clone().unwrap(), vec![path]].concat()
    }
}

/// What a command prints, when it succeeds with nothing on stderr.
#[track_caller]
pub fn quietly(command: &mut Command) -> String {
    let ran = command.succeeds();
    assert_eq!(ran.stderr, "", "{ran}");
    ran.stdout
}
