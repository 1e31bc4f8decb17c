//! Each dialect's idioms (c-tests/dialects.c), by each way in that does not involve the preload.

use crate::support::{DIALECTS, Platform, Run, Scratch};
use std::process::Command;

/// The idioms, compiled once and ready to link with a `wrappers.o`.
pub struct Idioms {
    pub platform: Platform,
    pub scratch: Scratch,
}

impl Idioms {
    pub fn new(backend: &str) -> Self {
        let (platform, scratch) = (Platform::with_backend(backend), Scratch::new());
        platform.harnessed(&scratch, "dialects.c").arg("-c").succeeds();
        Self { platform, scratch }
    }

    pub fn cc(&self) -> Command {
        self.platform.cc(&self.scratch)
    }

    pub fn link(&self) -> Command {
        let mut command = self.cc();
        command.args(["dialects.o", "harness.o", "wrappers.o", "-L"]).arg(self.platform.lib(""));
        command
    }

    fn cases(&self, dialect: &str) -> Command {
        let mut command = self.platform.program(&self.scratch, "a.out");
        command.arg(format!("{dialect}_"));
        command
    }

    fn hold_with(&self, library: &str, dialect: &str) {
        self.link().arg(library).succeeds();
        self.cases(dialect).succeeds();
    }
}

#[test]
fn they_fail_with_no_shim() {
    let idioms = Idioms::new("");
    // Linux's own setpgrp is the sysv one.
    for dialect in DIALECTS.into_iter().filter(|&dialect| dialect != "sysv") {
        Platform::wrappers(idioms.cc(), dialect).succeeds();
        idioms.link().succeeds();
        assert!(idioms.cases(dialect).run().stdout.contains("FAILED"), "{dialect}");
    }
}

#[test]
fn entry_points() {
    for backend in ["", "posix"] {
        let idioms = Idioms::new(backend);
        for dialect in DIALECTS {
            let get = if dialect.starts_with("bsd") { "pgrp_bsd_getpgrp" } else { "pgrp_getpgrp" };
            let mut compile = Platform::wrappers(idioms.cc(), dialect);
            compile.arg(format!("-DSET=pgrp_{}_setpgrp", dialect.replace("vms", "sysv")));
            let setpgid = if dialect == "lenient" { "ensure_group" } else { "vms_setpgid" };
            compile.args([format!("-DGET={get}"), format!("-Dsetpgid=pgrp_{setpgid}")]);
            compile.arg("-Dsetsid=pgrp_ensure_session").succeeds();
            idioms.hold_with("-l:libpgrp.a", dialect);
        }
    }
}

#[test]
fn overlay() {
    let idioms = Idioms::new("");
    let same = DIALECTS.map(|dialect| (dialect, dialect));
    for (given, meant) in same.into_iter().chain([("auto", "bsd"), ("auto", "sysv")]) {
        for platform in idioms.platform.each_compiler() {
            Platform::wrappers(platform.pgrp_cc(&idioms.scratch, given), meant).succeeds();
            idioms.hold_with("-l:libpgrp.a", meant);
        }
    }
}

#[test]
fn relinking() {
    // With the posix backend, a call of the host's getpgrp would recurse.
    for backend in ["", "posix"] {
        let idioms = Idioms::new(backend);
        for dialect in DIALECTS.into_iter().filter(|dialect| !["vms", "lenient"].contains(dialect))
        {
            Platform::wrappers(idioms.cc(), dialect).succeeds();
            idioms.hold_with(&format!("-lpgrp-{dialect}"), dialect);
        }
    }
}

#[test]
fn vendors_names() {
    let idioms = Idioms::new("");
    for (meant, names) in [
        ("bsd", ["-DSET=setpgrp2", "-DGET=getpgrp2"]),
        ("bsd42", ["-DSET=BSDsetpgrp", "-DGET=BSDgetpgrp"]),
        ("hpux", ["-DSET=setpgrp3", "-DGET=getpgrp"]),
    ] {
        let overlay = idioms.platform.pgrp_cc(&idioms.scratch, "posix");
        Platform::wrappers(overlay, meant).args(names).succeeds();
        idioms.hold_with("-l:libpgrp.a", meant);
        Platform::wrappers(idioms.cc(), meant).args(names).succeeds();
        idioms.hold_with("-lpgrp-posix", meant);
    }
}

#[test]
fn every_dialect_knows_the_vendors_names() {
    let (platform, scratch) = (Platform::get(), Scratch::new());
    let calls = "int f(void) { return setpgrp2(0, 0) + getpgrp2(0) + setpgrp3() + BSDsetpgrp(0, 0) + BSDgetpgrp(0); }";
    let file = scratch.write("t.c", format!("{calls}\nint main(void) {{ return 0; }}"));
    for dialect in DIALECTS {
        platform.pgrp_cc(&scratch, dialect).args(["-std=gnu89", "-w"]).arg(&file).succeeds();
    }
}
