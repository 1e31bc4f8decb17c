//! The library's test support, and what only these tests need.

#[path = "../../../tests/suite/support/mod.rs"]
mod shared;

pub use shared::*;
use std::process::Command;

impl Platform {
    /// `pgrp cc` over the platform's compiler. The dialect `none` is the compiler alone.
    pub fn pgrp_cc(&self, scratch: &Scratch, dialect: &str) -> Command {
        if dialect == "none" {
            return self.plain_cc(scratch);
        }
        let mut command = scratch.command(self.prefix.join("bin/pgrp"));
        command.args(["cc", "--dialect", dialect, "--compiler", &self.compiler.join(" ")]);
        command
    }

    /// Compiles c-tests/legacy/wrappers.c for `dialect`, with `compiler`.
    pub fn wrappers(mut compiler: Command, dialect: &str) -> Command {
        compiler.args(["-std=gnu89", "-w", "-O2", "-c", "-o", "wrappers.o"]);
        compiler.args(dialect.starts_with("bsd").then_some("-DBSD_FORM"));
        compiler.arg(source("c-tests/legacy/wrappers.c"));
        compiler
    }

    /// A program for this platform, in `scratch`, under the preload.
    pub fn preloaded(&self, scratch: &Scratch, path: impl AsRef<std::path::Path>) -> Command {
        let mut command = self.program(scratch, path);
        command.env("LD_PRELOAD", self.lib("libpgrp-preload.so"));
        command
    }
}

/// The same numbers on every run, unless `PGRP_TEST_SEED` chooses others.
pub fn random() -> fastrand::Rng {
    fastrand::Rng::with_seed(setting("PGRP_TEST_SEED", 1989))
}

/// Whether a program can use ncurses; a named skip if not.
pub fn have_curses() -> bool {
    let scratch = Scratch::new();
    let probe = scratch.write("probe.c", "#include <curses.h>\n");
    let found = Platform::get().cc(&scratch).arg("-c").arg(probe).run().status.success();
    if !found {
        skip("ncurses's headers are not installed");
    }
    found
}
