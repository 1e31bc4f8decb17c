//! The system under test: this machine, or the one that packaging/scripts/cross.sh describes.

use super::{Run, Scratch, compiler, have, source, which};
use crate::SUITE;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex};
use std::{env, fs};

pub const STRICT_C: [&str; 4] = ["-O2", "-Wall", "-Wextra", "-Werror"];

/// The two steps of `make lib`, so that `cargo test` needs no make.
const WITHOUT_MAKE: &str = r#"sh packaging/scripts/build-library.sh "build/parts/$0"
    DESTDIR= LIBDIR= sh packaging/scripts/install.sh --movable --library "build/parts/$0""#;

/// The project's Makefile, unaffected by the make that may be running these tests.
pub fn make() -> Command {
    let mut make = Command::new(if cfg!(target_os = "linux") || which("gmake").is_none() {
        "make"
    } else {
        "gmake"
    });
    make.current_dir(source("")).arg("-s");
    for name in
        "MAKEFLAGS MAKELEVEL MFLAGS TARGET PREFIX LIBDIR DESTDIR PGRP_BACKEND PGRP_BUILD_DIR"
            .split(' ')
    {
        make.env_remove(name);
    }
    make
}

/// Returns the directory of the results. It is in the checkout, where the command can find its files.
pub fn cargo_build_release(options: &[&str]) -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(source("")).env_remove("PGRP_BACKEND");
    cargo.args(["build", "--release", "--locked", "--target-dir", "target", "--target"]);
    cargo.arg(&*compiler::HOST).args(options).succeeds();
    source("target").join(&*compiler::HOST).join("release")
}

fn words(variable: &str) -> Option<Vec<String>> {
    env::var(variable).ok().map(|value| value.split_whitespace().map(Into::into).collect())
}

#[derive(Clone)]
pub struct Platform {
    pub prefix: PathBuf,
    /// Empty for this machine.
    pub target: String,
    /// Empty for the default.
    pub backend: String,
    pub compiler: Vec<String>,
    /// What runs a program: nothing, an emulator, or `None` if programs can only be linked.
    pub runner: Option<Vec<String>>,
}

impl Platform {
    pub fn get() -> Self {
        Self::with_backend("")
    }

    /// Builds the libraries, once, however many tests and test processes ask.
    pub fn with_backend(backend: &str) -> Self {
        static BUILT: LazyLock<Mutex<HashMap<String, Platform>>> = LazyLock::new(Mutex::default);
        let mut built = BUILT.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        built.entry(backend.into()).or_insert_with(|| Self::build(backend)).clone()
    }

    fn build(backend: &str) -> Self {
        let lock = fs::File::open(source("Makefile")).unwrap();
        lock.lock().unwrap();
        let target = env::var("PGRP_TEST_TARGET").unwrap_or_default();
        let name = if target.is_empty() { "native" } else { &target };
        let flavour = format!("{name}-{backend}").trim_end_matches('-').to_owned();
        let prefix = source("build").join(format!("{flavour}{}", SUITE.prefix_suffix));
        if which("make").or(which("gmake")).is_none() && SUITE.goal == "lib" {
            let mut shell = Command::new("sh");
            shell.current_dir(source("")).args(["-ec", WITHOUT_MAKE]).arg(&flavour);
            shell
                .env("TARGET", &target)
                .env("PGRP_BACKEND", backend)
                .env("PREFIX", &prefix)
                .succeeds();
        } else {
            let variables = [format!("TARGET={target}"), format!("PGRP_BACKEND={backend}")];
            make().arg(SUITE.goal).args(variables).succeeds();
        }
        let compiler = words("PGRP_TEST_CC").unwrap_or_else(|| compiler::WORDS.clone());
        let runner = if target.is_empty() { Some(Vec::new()) } else { words("PGRP_TEST_RUNNER") };
        Self { prefix, target, backend: backend.into(), compiler, runner }
    }

    /// On this machine, GCC and Clang.
    pub fn each_compiler(&self) -> Vec<Self> {
        let mut all = vec![self.clone()];
        if self.target.is_empty() && have("clang") {
            all.push(Self { compiler: vec!["clang".into()], ..self.clone() });
        }
        all
    }

    pub fn is_linux(&self) -> bool {
        if self.target.is_empty() {
            cfg!(target_os = "linux")
        } else {
            self.target.contains("linux")
        }
    }

    pub fn has_job_control(&self) -> bool {
        !self.target.contains("windows") && !self.target.starts_with("wasm")
    }

    pub fn lib(&self, name: &str) -> PathBuf {
        self.prefix.join("lib").join(name)
    }

    /// The plain C compiler, working in `scratch`, with the installed header and libraries in reach.
    pub fn cc(&self, scratch: &Scratch) -> Command {
        let mut command = self.plain_cc(scratch);
        command.arg("-I").arg(self.prefix.join("include"));
        command.arg(format!("-DEXPECTED_VERSION=\"{}\"", pgrp::version()));
        command
    }

    /// The compiler alone, working in `scratch`.
    pub fn plain_cc(&self, scratch: &Scratch) -> Command {
        let mut command = scratch.command(&self.compiler[0]);
        command.args(&self.compiler[1..]);
        command
    }

    /// Compiles a test program of c-tests/ and the harness, ready for more arguments.
    pub fn harnessed(&self, scratch: &Scratch, file: &str) -> Command {
        let mut command = self.cc(scratch);
        command.args(STRICT_C).arg("-pthread").arg(source("c-tests").join(file));
        command.arg(source("c-tests/harness.c"));
        command
    }

    /// A program for this platform, in `scratch`.
    pub fn program(&self, scratch: &Scratch, path: impl AsRef<Path>) -> Command {
        let mut words = self.runner.clone().expect("this target's programs cannot run here");
        words.push(scratch.path(path).to_str().unwrap().into());
        let mut command = scratch.command(&words[0]);
        command.args(&words[1..]);
        command
    }
}
