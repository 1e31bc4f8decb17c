//! The ways in which old C spells its calls: see porter/c-tests/shapes/README.md.

use crate::support::{Platform, Ran, Run, Scratch, have, read, source};
use std::path::PathBuf;
use std::process::Command;

struct Shape {
    path: PathBuf,
    text: String,
}

impl Shape {
    fn all(platform: &Platform) -> Vec<Self> {
        let paths =
            source("porter/c-tests/shapes").read_dir().unwrap().map(|entry| entry.unwrap().path());
        let paths = paths.filter(|path| path.file_name().unwrap().to_str().unwrap().contains('-'));
        let shapes = paths.map(|path| Self { text: read(&path), path });
        let shapes: Vec<Self> =
            shapes.filter(|shape| platform.is_linux() || !shape.has("needs", "linux")).collect();
        assert!(
            shapes.len() > 30 && shapes.iter().all(|shape| !shape.field("dialects").is_empty())
        );
        shapes
    }

    fn field(&self, name: &str) -> Vec<&str> {
        let lines = self.text.split("*/").next().unwrap().lines();
        let values = lines.filter_map(|line| line.get(3..)?.strip_prefix(name)?.strip_prefix(':'));
        values.flat_map(str::split_whitespace).collect()
    }

    fn has(&self, name: &str, word: &str) -> bool {
        self.field(name).contains(&word)
    }

    fn sources(&self) -> Vec<PathBuf> {
        let parts = self
            .field("with")
            .into_iter()
            .map(|part| source("porter/c-tests/shapes/parts").join(part));
        parts.chain([self.path.clone()]).collect()
    }

    fn flags(&self) -> Vec<&str> {
        Some(self.field("flags"))
            .filter(|flags| !flags.is_empty())
            .unwrap_or(vec!["-std=gnu89", "-w"])
    }
}

struct Bench {
    platform: Platform,
    scratch: Scratch,
}

/// How a shape came out.
struct Outcome {
    /// The build failed, or pgrp warned.
    loud: bool,
    works: bool,
    log: String,
}

impl Bench {
    fn new(platform: Platform) -> Self {
        let scratch = Scratch::new();
        platform
            .cc(&scratch)
            .args(["-O2", "-c"])
            .arg(source("porter/c-tests/shapes/driver.c"))
            .succeeds();
        Self { platform, scratch }
    }

    /// Compiles each source by itself, as make does, and then links.
    fn build(&self, shape: &Shape, compiler: impl Fn() -> Command, last: &[PathBuf]) -> Outcome {
        let mut link = compiler();
        let mut steps = Vec::new();
        for (index, source) in shape.sources().iter().enumerate() {
            let object = format!("{index}.o");
            steps
                .push(compiler().args(shape.flags()).args(["-c", "-o", &object]).arg(source).run());
            link.arg(object);
        }
        if steps.iter().all(|step| step.status.success()) {
            steps.push(link.args(["driver.o", "-o", "a.out"]).args(last).run());
        }
        self.judge(shape, steps)
    }

    fn judge(&self, shape: &Shape, mut steps: Vec<Ran>) -> Outcome {
        let built = steps.iter().all(|step| step.status.success());
        let warns =
            |step: &Ran| step.stderr.contains("etpgrp") && step.stderr.contains("--dialect");
        let loud = !built || steps.iter().any(warns);
        if built && self.platform.runner.is_some() {
            let name = shape.path.file_name().unwrap().to_str().unwrap();
            steps.push(
                self.platform.program(&self.scratch, "a.out").args(name.split('-').take(1)).run(),
            );
        }
        let works = steps.iter().all(|step| step.status.success());
        Outcome { loud, works, log: steps.iter().map(|step| format!("{step}\n")).collect() }
    }
}

fn hold_at(optimisation: &str) {
    let mut faults = Vec::new();
    for bench in Platform::get().each_compiler().into_iter().map(Bench::new) {
        for shape in Shape::all(&bench.platform) {
            for dialect in [shape.field("dialects"), shape.field("warns")].concat() {
                // What the plain compiler makes of a shape is known only for Linux.
                if dialect == "none" && !bench.platform.is_linux() {
                    continue;
                }
                let compiler = || {
                    let mut command = bench.platform.pgrp_cc(&bench.scratch, dialect);
                    command.arg(optimisation);
                    command
                };
                let outcome = bench.build(&shape, compiler, &[]);
                let must_warn = shape.has("warns", dialect);
                let must_work = !must_warn || shape.has("works-anyway", dialect);
                if outcome.loud != must_warn || (must_work && !outcome.works) {
                    faults.push(outcome.log);
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn hold_unoptimised() {
    hold_at("-O0");
}

#[test]
fn hold_optimised() {
    hold_at("-O2");
}

/// The shapes that Clang can build at all in C23, with or without us.
#[test]
fn hold_under_c23() {
    let platform = Platform::get();
    if !platform.target.is_empty() || !have("clang-19") {
        return;
    }
    let bench = Bench::new(Platform { compiler: vec!["clang-19".into()], ..platform });
    let (mut built, mut faults) = (0, Vec::new());
    for shape in Shape::all(&bench.platform) {
        for dialect in shape.field("dialects").into_iter().filter(|name| *name != "none") {
            let mut command = bench.platform.pgrp_cc(&bench.scratch, dialect);
            command
                .args(shape.flags())
                .args(["-std=gnu23", "-w", "driver.o"])
                .args(shape.sources());
            let outcome = bench.judge(&shape, vec![command.run()]);
            let first_error =
                outcome.log.lines().find(|line| line.contains("error:")).unwrap_or("");
            let ours = ["conflicting types", "arguments to function call", "undeclared function"];
            let is_ours = first_error.contains("etpgrp")
                && ours.iter().any(|words| first_error.contains(words));
            match (outcome.works, outcome.loud) {
                (true, false) => built += 1,
                // K&R definitions and the like are gone from the language.
                (false, true) if !is_ours => {}
                _ => faults.push(outcome.log),
            }
        }
    }
    assert!(faults.is_empty() && built > 50, "{built} {}", faults.join("\n"));
}

#[test]
fn hold_with_all_their_files_in_one_command() {
    let bench = Bench::new(Platform::get());
    for shape in Shape::all(&bench.platform).iter().filter(|shape| shape.sources().len() > 1) {
        let mut command = bench.platform.pgrp_cc(&bench.scratch, "auto");
        command.args(shape.flags()).args(shape.sources()).args(["driver.o", "-o", "a.out"]);
        let outcome = bench.judge(shape, vec![command.run()]);
        assert!(outcome.works && !outcome.loud, "{}", outcome.log);
    }
}

#[test]
fn the_overlay_alone_is_right_or_loud() {
    let bench = Bench::new(Platform::get());
    let overlay = bench.platform.prefix.join("include/pgrp/overlay");
    let mut faults = Vec::new();
    for shape in Shape::all(&bench.platform) {
        let fixed =
            shape.field("dialects").into_iter().find(|name| !["none", "auto"].contains(name));
        let counts = shape.has("dialects", "auto") || shape.has("warns", "auto");
        let auto = (counts && !shape.has("needs", "pgrp-cc")).then_some("auto");
        for dialect in fixed.into_iter().chain(auto) {
            let compiler = || {
                let mut command = bench.platform.pgrp_cc(&bench.scratch, "none");
                command.arg("-I").arg(&overlay).arg("-include").arg(overlay.with_extension("h"));
                command.arg(format!("-DPGRP_DIALECT_{}", dialect.to_uppercase()));
                command
            };
            let outcome = bench.build(&shape, compiler, &[bench.platform.lib("libpgrp.a")]);
            if !outcome.works && !outcome.loud {
                faults.push(outcome.log);
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
