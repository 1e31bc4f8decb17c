//! Every kind of binary is mended, and nothing else in its process is.

use super::{BOTH_MENDED, Fixture, LIBRARY_MENDED, PROGRAM_MENDED, UNTOUCHED, quietly};
use crate::routes::Idioms;
use crate::support::{DIALECTS, Platform, Run};

const KINDS: [&str; 7] = [
    "-pie -fPIE -Wl,-z,lazy",
    "-pie -fPIE -Wl,-z,relro,-z,now",
    "-pie -fPIE -fno-plt -s",
    "-no-pie -fno-pie -Wl,-z,lazy,-z,norelro",
    "-no-pie -fno-pie -Wl,-z,relro,-z,now -s",
    "-no-pie -fno-pie -fno-plt",
    "-no-pie -fno-pie -Wl,--hash-style=sysv",
];

fn idioms_hold(idioms: &Idioms, dialect: &str, setting: &str) {
    let mut command = idioms.platform.preloaded(&idioms.scratch, "a.out");
    quietly(command.arg(format!("{dialect}_")).env("PGRP_DIALECT", setting));
    quietly(command.env("PGRP_TRACE", "trace"));
}

#[test]
fn each_dialect_has_its_idioms() {
    let idioms = Idioms::new("");
    for dialect in DIALECTS {
        Platform::wrappers(idioms.cc(), dialect).succeeds();
        idioms.link().succeeds();
        idioms_hold(&idioms, dialect, &dialect.to_uppercase());
    }
}

#[test]
fn calls_through_pointers_are_mended() {
    let idioms = Idioms::new("");
    for flags in KINDS.map(|kind| kind.split(' ')) {
        let mut compile = Platform::wrappers(idioms.cc(), "bsd");
        compile.arg("-DTHROUGH_POINTERS").args(flags.clone()).succeeds();
        idioms.link().args(flags).succeeds();
        idioms_hold(&idioms, "bsd", "");
    }
}

#[test]
fn only_the_legacy_object_changes_and_protections_do_not() {
    for kind in KINDS {
        let fixture = Fixture::built_with(&format!("{kind} -DTAKE_ADDRESSES"), "-fPIC -Wl,-z,now");
        let before = quietly(fixture.platform.program(&fixture.scratch, "old").arg("maps"));
        let maps = before.strip_prefix(UNTOUCHED).unwrap();
        assert!(maps.contains("/old") && maps.contains("/libold.so"), "{maps}");

        assert_eq!(
            quietly(fixture.old(&[]).arg("maps")),
            [PROGRAM_MENDED, maps].concat(),
            "{kind}"
        );
        for (legacy, report) in [("lib/libold.so", LIBRARY_MENDED), ("old:lib", BOTH_MENDED)] {
            let after = quietly(fixture.old(&[("PGRP_LEGACY", legacy)]).arg("maps"));
            assert_eq!(after, [report, maps].concat(), "{kind}");
        }

        // A library that is opened later must not be bound to the program's PLT entry either.
        let later = fixture.scratch.copy(fixture.scratch.path("libmodern.so"), "later.so");
        let report = quietly(fixture.old(&[]).arg("dlopen").arg(later));
        assert_eq!(report, [PROGRAM_MENDED, "opened=host\n"].concat(), "{kind}");

        // Only i386 allows a library that is not position-independent.
        if fixture.platform.target.starts_with("i686") {
            let fixture = Fixture::built_with(kind, "-fno-pic -DTAKE_ADDRESSES");
            assert_eq!(quietly(&mut fixture.old(&[("PGRP_LEGACY", "lib")])), LIBRARY_MENDED);
        }
    }
}

#[test]
fn the_fixture_would_notice_a_plain_interposer() {
    let fixture = Fixture::new();
    let plain = "extern int getpgid(int); int getpgrp(int pid) { return getpgid(pid); }";
    let report = quietly(fixture.old(&[]).env("LD_PRELOAD", fixture.library(plain)));
    assert!(report.ends_with("modern=bsd\n"), "{report}");
}

#[test]
fn relinking_also_leaves_shared_libraries_alone() {
    let archive = Platform::get().lib("libpgrp-bsd.a");
    for kind in [KINDS[0], KINDS[3], "-rdynamic"] {
        let flags = format!("{kind} -DTAKE_ADDRESSES {}", archive.display());
        let fixture = Fixture::built_with(&flags, "-fPIC");
        let report = quietly(&mut fixture.platform.program(&fixture.scratch, "old"));
        assert_eq!(report, PROGRAM_MENDED, "{kind}");
    }
}
