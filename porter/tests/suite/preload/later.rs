//! Libraries that are opened with `dlopen`.

use super::{Fixture, UNTOUCHED, quietly};
use crate::support::{Run, STRICT_C, source};

/// The fixture, with the probe as `plugins/old.so` and `plugins/other.so`.
fn with_plugins(flags: &str) -> Fixture {
    let fixture = Fixture::new();
    std::fs::create_dir(fixture.scratch.path("plugins")).unwrap();
    let mut build = fixture.platform.cc(&fixture.scratch);
    build.args([
        "-std=gnu89",
        "-w",
        "-DPROBE=modern_meaning",
        "-shared",
        "-fPIC",
        "-oplugins/old.so",
    ]);
    build.args(flags.split_whitespace()).arg(source("porter/c-tests/preload/probe.c")).succeeds();
    fixture.scratch.copy(fixture.scratch.path("plugins/old.so"), "plugins/other.so");
    fixture
}

/// RISC-V's libraries have no start-up code; the last test is about that.
fn has_hook(fixture: &Fixture) -> bool {
    !fixture.platform.target.starts_with("riscv")
}

#[test]
fn a_legacy_one_is_mended_and_no_other() {
    for flags in ["-Wl,-z,lazy", "-fno-plt -Wl,-z,relro,-z,now"] {
        let fixture = with_plugins(flags);
        let mut old = fixture.old(&[("PGRP_LEGACY", "plugins/old.so"), ("PGRP_TRACE", "trace")]);
        old.args(["dlopen", "plugins/other.so", "dlopen", "plugins/old.so"]);
        let ran = old.succeeds();
        // musl has run the constructors by then, and we say so.
        let is_musl = fixture.platform.target.contains("musl");
        let meaning = if is_musl {
            "late"
        } else if has_hook(&fixture) {
            "bsd"
        } else {
            "host"
        };
        assert_eq!(ran.stdout, format!("{UNTOUCHED}opened=host\nopened={meaning}\n"));
        assert_eq!(ran.stderr.contains("constructors"), is_musl, "{ran}");
        assert_eq!(ran.stderr.contains("add it to LD_PRELOAD"), is_musl, "{ran}");
        assert_eq!(ran.stderr.lines().count(), usize::from(is_musl), "{ran}");
        assert_eq!(fixture.scratch.path("trace").exists(), has_hook(&fixture));
    }
}

#[test]
fn the_search_is_the_callers_own_and_a_library_can_be_opened_again() {
    let fixture = with_plugins("-DNO_CONSTRUCTOR");
    let mut build = fixture.platform.cc(&fixture.scratch);
    build.args(STRICT_C).arg(source("porter/c-tests/preload/opener.c"));
    build.args(["-Wl,--enable-new-dtags,-rpath,$ORIGIN/plugins", "-pthread", "-ldl"]).succeeds();
    let mut opener = fixture.platform.preloaded(&fixture.scratch, "a.out");
    opener.env("PGRP_LEGACY", "plugins/old.so").env("LD_ORIGIN_PATH", fixture.scratch.root());
    let expected = if has_hook(&fixture) { "bsd" } else { "host" };
    assert_eq!(quietly(opener.args(["old.so", expected, "other.so", "host"])), "");
}

#[test]
fn the_command_names_one_that_cannot_be_mended() {
    let fixture = with_plugins("-nostartfiles");
    if fixture.platform.target.is_empty() {
        let script = "pgrp run --legacy plugins/old.so ./old dlopen plugins/old.so";
        let ran = fixture.scratch.shell(&fixture.platform.prefix, script).succeeds();
        assert!(ran.stderr.contains("dlopen") && ran.stderr.contains("LD_PRELOAD"), "{ran}");
        let cured = format!("LD_PRELOAD=$PWD/plugins/old.so {script}");
        let report = quietly(&mut fixture.scratch.shell(&fixture.platform.prefix, &cured));
        assert!(report.ends_with("opened=bsd\n"), "{report}");
    }
}
