//! The variables: what they select, what they pass on, and what a bad one does.

use super::{BOTH_MENDED, Fixture, LIBRARY_MENDED, PROGRAM_MENDED, UNTOUCHED, quietly};
use crate::support::Run;
use std::fs;
use std::os::unix::fs::symlink;

#[test]
fn with_no_list_nothing_that_the_program_executes_is_mended() {
    let fixture = Fixture::new();
    let mut old = fixture.old(&[("PGRP_DIALECT", "bsd"), ("PGRP_TRACE", "trace")]);
    let report = quietly(old.args(fixture.exec("old")).arg("env"));
    assert!(report.starts_with(&[PROGRAM_MENDED, UNTOUCHED].concat()), "{report}");
    let is_ours = |line: &str| {
        ["LD_PRELOAD", "PGRP_DIALECT", "PGRP_TRACE"]
            .iter()
            .any(|variable| line.starts_with(variable))
    };
    assert!(!report.lines().any(is_ours), "{report}");
}

#[test]
fn other_preloads_stay_and_work() {
    let fixture = Fixture::new();
    let other = "int puts(const char *); const char *modern_meaning(void) { return \"other\"; }";
    let [ours, other] = [fixture.platform.lib("libpgrp-preload.so"), fixture.library(other)];
    let (ours, other) = (ours.display(), other.display());
    for list in
        [format!("{ours}:{other}"), format!("{other} {ours}"), format!("{ours}:{other}:{ours}")]
    {
        let report = quietly(fixture.old(&[("LD_PRELOAD", &list)]).arg("env"));
        assert!(report.starts_with("program=bsd library=host modern=other\n"), "{report}");
        assert!(report.contains(&format!("\nLD_PRELOAD={other}\n")), "{report}");
    }
}

#[test]
fn the_list_matches_files_however_they_are_named() {
    let fixture = Fixture::new();
    let path = |name: &str| fixture.scratch.path(name);
    fixture.scratch.copy(path("old"), "copy");
    fs::hard_link(path("old"), path("hard link")).unwrap();
    symlink("old", path("link")).unwrap();
    symlink("lib", path("lib-link")).unwrap();
    // Neither a link from a legacy directory, nor a name that starts like it, makes a file legacy.
    symlink("../old", path("lib/old")).unwrap();
    fs::create_dir(path("li")).unwrap();
    for (list, report) in [
        ("old", PROGRAM_MENDED),
        ("::./link:", PROGRAM_MENDED),
        ("hard link", PROGRAM_MENDED),
        ("copy", UNTOUCHED),
        ("li", UNTOUCHED),
        ("lib-link/", LIBRARY_MENDED),
        ("lib/../old:lib/libold.so", BOTH_MENDED),
    ] {
        assert_eq!(quietly(&mut fixture.old(&[("PGRP_LEGACY", list)])), report, "{list}");
    }
    let mut linked = fixture.platform.preloaded(&fixture.scratch, "lib/old");
    assert_eq!(quietly(linked.env("PGRP_LEGACY", "lib")), LIBRARY_MENDED);
}

#[test]
fn relative_paths_survive_a_chdir_and_a_re_exec() {
    let fixture = Fixture::new();
    fixture.scratch.copy(fixture.platform.lib("libpgrp-preload.so"), "libpgrp-preload.so");
    let variables =
        [("LD_PRELOAD", "./libpgrp-preload.so"), ("PGRP_LEGACY", "./old"), ("PGRP_TRACE", "t")];
    let report = quietly(fixture.old(&variables).args(["cd", "lib"]).args(fixture.exec("old")));
    assert_eq!(report, PROGRAM_MENDED.repeat(2));
    assert_eq!(crate::support::read(fixture.scratch.path("t")).lines().count(), 8);
}

#[test]
fn a_long_list_is_read_to_its_end() {
    let fixture = Fixture::new();
    // Sixteen entries fit on the stack.
    for before in [15, 16, 9000] {
        let list = "/dev/null:".repeat(before) + "old";
        assert_eq!(quietly(&mut fixture.old(&[("PGRP_LEGACY", &list)])), PROGRAM_MENDED);
    }
}

#[test]
fn a_bad_setting_gets_one_line_for_the_whole_tree() {
    let fixture = Fixture::new();
    let (long, many) = ("/x".repeat(3000), "old:".repeat(30000));
    for (name, value, fault, report) in [
        (
            "PGRP_DIALECT",
            "bds",
            "'bds' is not posix, sysv, svr4, bsd, bsd42, vms or lenient",
            UNTOUCHED,
        ),
        ("PGRP_DIALECT", "auto", "'auto' is not", UNTOUCHED),
        ("PGRP_DIALECT", "bsd\n", "'bsd?' is not", UNTOUCHED),
        ("PGRP_DIALECT", &long, "...' is not", UNTOUCHED),
        ("PGRP_LEGACY", "", "names nothing", UNTOUCHED),
        ("PGRP_LEGACY", &format!("old:{long}"), "too long", UNTOUCHED),
        ("PGRP_LEGACY", &many, "too long", UNTOUCHED),
        ("PGRP_LEGACY", "typo:old", "'typo' cannot be found", PROGRAM_MENDED),
        ("PGRP_LEGACY", "old:/no/such", "'/no/such' cannot be found", PROGRAM_MENDED),
        ("PGRP_TRACE", "no/such/file", "cannot be opened", PROGRAM_MENDED),
        ("PGRP_TRACE", &long, "too long", PROGRAM_MENDED),
    ] {
        let mut old = fixture.old(&[("PGRP_LEGACY", "old"), (name, value)]);
        let ran = old.args(fixture.exec("old")).succeeds();
        assert_eq!((&ran.stdout, ran.stderr.lines().count()), (&report.repeat(2), 1), "{ran}");
        assert!(ran.stderr.starts_with(&format!("pgrp: {name}=")), "{}", ran.stderr);
        assert!(ran.stderr.contains(fault), "{}", ran.stderr);
    }
}
