//! The programs of c-tests/portable.txt, against the real kernel, on each backend that has job control.

use crate::support::{Platform, Run, STRICT_C, Scratch, source};
use std::process::Command;

/// What `make check` builds, in a place of its own.
pub struct Folder {
    pub scratch: Scratch,
}

impl Folder {
    pub fn new() -> Self {
        Self { scratch: Scratch::new() }
    }

    /// Any further arguments are linked in the place of `libpgrp.a`.
    pub fn build(&self, platform: &Platform, flags: &str) -> Command {
        let mut command = Command::new(source("packaging/scripts/check.sh"));
        command.current_dir(source("")).env_remove("LDFLAGS");
        command.env("TARGET", &platform.target).env("TARGET_CC", platform.compiler.join(" "));
        command.env("PGRP_BACKEND", &platform.backend);
        command.env("CFLAGS", format!("{} {flags}", STRICT_C.join(" ")));
        command.arg("--build-only").arg(&platform.prefix).arg(self.scratch.root());
        command
    }

    pub fn programs(&self) -> Vec<String> {
        let entries = self.scratch.path("programs").read_dir().unwrap();
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
    }

    /// Any further arguments choose among the programs.
    pub fn run(&self, platform: &Platform) -> Command {
        let runner = platform.runner.as_ref().expect("this target's programs cannot run here");
        let mut command = self.scratch.command("sh");
        command.arg("run.sh").env("PGRP_TEST_RUNNER", runner.join(" "));
        command
    }
}

fn all_pass(platform: &Platform, library: &str) {
    let folder = Folder::new();
    let is_emulated = platform.runner != Some(Vec::new());
    let mut build = folder.build(platform, if is_emulated { "-DEMULATED" } else { "" });
    build.arg(platform.lib(library)).arg(format!("-Wl,-rpath,{}", platform.lib("").display()));
    build.succeeds();
    print!("{}", folder.run(platform).succeeds().stdout);
}

#[test]
fn the_default_backend_linked_statically() {
    all_pass(&Platform::get(), "libpgrp.a");
}

#[test]
#[ignore = "slow"]
fn the_posix_backend_linked_dynamically() {
    let platform = Platform::with_backend("posix");
    let shared = if cfg!(target_vendor = "apple") { "libpgrp.dylib" } else { "libpgrp.so" };
    let is_static = platform.compiler.iter().any(|word| word == "-static");
    all_pass(&platform, if is_static { "libpgrp.a" } else { shared });
}

#[test]
fn the_script_leaves_out_a_directory_that_cannot_be_searched() {
    let scratch = Scratch::new();
    scratch.copy(source("c-tests/run.sh"), "run.sh");
    scratch.executable("programs/path", "#!/bin/sh\necho \"ok $PATH\"\n");
    let mut command = scratch.command("sh");
    command.args(["run.sh", "path"]).env("PATH", "/dev/null/bin:/usr/bin:/bin");
    command.env_remove("PGRP_TEST_RUNNER");
    assert!(command.succeeds().stdout.contains("ok /usr/bin:/bin\n"));
}

#[test]
fn the_script_counts_each_verdict_and_a_program_that_dies() {
    let scratch = Scratch::new();
    scratch.copy(source("c-tests/run.sh"), "run.sh");
    for (name, body) in [
        ("good", "echo ok one; echo skipped two"),
        ("bad", "echo ok three; echo FAILED four; exit 1"),
        ("dying", "echo ok five; exit 9"),
        ("idle", "echo skipped six"),
        ("mute", "exit 0"),
        ("enosys", "echo a word from the emulator"),
    ] {
        scratch.executable(&format!("programs/{name}"), format!("#!/bin/sh\n{body}\n"));
        std::fs::remove_file(scratch.path(format!("programs/{name}.draft"))).unwrap();
    }
    for (program, status, summary) in [
        (None, 1, "4 passed, 3 failed, 2 skipped"),
        (Some("good"), 0, "1 passed, 0 failed, 1 skipped"),
        (Some("idle"), 1, "0 passed, 0 failed, 1 skipped"),
        (Some("absent"), 1, "0 passed, 1 failed, 0 skipped"),
    ] {
        let mut command = scratch.command("sh");
        let ran = command.arg("run.sh").args(program).env_remove("PGRP_TEST_RUNNER").run();
        assert_eq!((ran.status.code(), ran.stdout.lines().last()), (Some(status), Some(summary)));
    }
}
