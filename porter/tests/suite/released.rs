//! The first promise: what 704dcbd, d702c19 and a4c4ec8 released stays. Add to these lists; never remove from them.
//! The library's suite does the same for the Rust API.

use crate::preload::{Fixture, LIBRARY_MENDED, PROGRAM_MENDED, UNTOUCHED};
use crate::scan::Report;
use crate::support::{Platform, Run, Scratch, make, read, source};

const DIALECTS: &str = "posix sysv svr4 bsd bsd42 vms lenient";

const PATHS: &str = "bin/pgrp include/pgrp.h include/pgrp/auto.h include/pgrp/names.h
    include/pgrp/overlay.h include/pgrp/overlay/signal.h include/pgrp/overlay/unistd.h
    lib/libpgrp.a lib/libpgrp.so lib/libpgrp.so.0 lib/libpgrp-preload.so lib/libpgrp-bsd.a
    lib/libpgrp-bsd42.a lib/libpgrp-posix.a lib/libpgrp-svr4.a lib/libpgrp-sysv.a
    lib/pkgconfig/pgrp.pc lib/pkgconfig/pgrp-overlay.pc lib/cmake/pgrp/pgrp-config.cmake
    lib/cmake/pgrp/pgrp-config-version.cmake share/pgrp/targets
    share/bash-completion/completions/pgrp share/zsh/site-functions/_pgrp
    share/fish/vendor_completions.d/pgrp.fish share/doc/pgrp/LICENSE-APACHE
    share/doc/pgrp/LICENSE-MIT share/man/man1/pgrp.1 share/man/man3/pgrp.3
    share/man/man3/pgrp_setpgid.3 share/man/man7/pgrp-dialects.7
    bin/pgrp-cc include/pgrp/job.h include/pgrp/old.h include/pgrp/old include/pgrp/old-bsd.h
    include/pgrp/old-bsd include/pgrp/old-bsd-overlay.h include/pgrp/port.h include/pgrp/vendors.h
    lib/libpgrp-old.a lib/libpgrp-old-bsd.a lib/libpgrp-idle.so lib/pkgconfig/pgrp-old-bsd.pc
    lib/cmake/pgrp/pgrp-targets.cmake share/pgrp/compilers/auto/cc/cc
    share/pgrp/compilers/auto+old/cc/cc share/pgrp/compilers/auto+old-bsd/cc/cc
    share/man/man1/pgrp-build.1 share/man/man1/pgrp-cc.1 share/man/man1/pgrp-run.1
    share/man/man1/pgrp-scan.1 share/man/man3/pgrp-job.3 share/man/man3/pgrp_job_spawn.3
    share/man/man7/pgrp-old.7 share/man/man7/pgrp-old-bsd.7";

/// `works COMPILER...` builds and runs a program that has BSD's calls.
const OLD_PROJECT: &str = r#"cp "$shapes/bsd-unistd.c" old.c; cp "$shapes/driver.c" .
    works() { rm -f a.out; "$@" old.c driver.c; ./a.out bsd; }
"#;

#[track_caller]
fn script(text: &str) -> String {
    let scratch = Scratch::new();
    let mut shell = scratch.shell(&Platform::get().prefix, &[OLD_PROJECT, text].concat());
    shell.env("XDG_CACHE_HOME", scratch.path("cache")).env("dialects", DIALECTS).succeeds().stdout
}

#[test]
fn installed_paths() {
    let prefix = Platform::get().prefix;
    let gone: Vec<&str> =
        PATHS.split_whitespace().filter(|path| !prefix.join(path).exists()).collect();
    assert_eq!(gone, [""; 0]);
}

#[test]
fn flags_of_the_compiler() {
    script(
        r#"echo 'int main(void) { return 0; }' >empty.c
        for dialect in auto $dialects; do pgrp cc --dialect $dialect --compiler cc -c empty.c; rm empty.o; done
        works pgrp cc
        works pgrp-cc"#,
    );
}

#[test]
fn flags_of_the_old_layers() {
    script(
        r#"printf '#include <sys/wait.h>\nunion wait status;\nmain() { return sigblock(0); }\n' >bsd.c
        printf '#include <varargs.h>\nf(va_alist) va_dcl { return 0; }\nmain() { return f(1); }\n' >c.c
        for command in 'cc --old-bsd' 'cc --old' 'build --old-bsd cc' 'build --old cc'; do
            pgrp $command -w bsd.c; ./a.out; rm a.out
        done
        for command in 'cc --old' 'build --old cc'; do pgrp $command -w c.c; ./a.out; rm a.out; done"#,
    );
}

#[test]
fn flags_of_build() {
    script(
        "works pgrp build cc
        works pgrp build --dialect bsd -- cc
        for dialect in auto $dialects; do pgrp build --dialect $dialect touch ran; rm ran; done",
    );
}

#[test]
fn flags_statuses_and_fields_of_scan() {
    let scratch = Scratch::new();
    scratch.copy(source("porter/c-tests/shapes/bsd-unistd.c"), "old.c");
    scratch.write("new.c", "int main(void) { return 0; }\n");
    scratch.write("packed.tar.gz", b"\x1f\x8b\x08\0\0\0\0\0\0\0");
    let [old, new, packed] =
        ["old.c", "new.c", "packed.tar.gz"].map(|file| Report::of(&scratch, &["--all", file]));
    assert_eq!([old.status(), new.status(), packed.status()], [1, 0, 125]);
    for (object, fields) in [
        (&old.json, "advice notes findings skipped"),
        (&old.list("findings")[0], "file line name form needs reason"),
        (&packed.list("skipped")[0], "file reason"),
    ] {
        fields
            .split(' ')
            .for_each(|field| assert!(object.get(field).is_some(), "{field}: {object}"));
    }
    assert!(old.json["advice"].is_string() && new.json["advice"].is_null());
}

#[test]
fn completions_and_the_version() {
    script("for shell in bash zsh fish; do pgrp completions $shell | grep -q dialect; done");
    assert_eq!(script("pgrp --version"), format!("pgrp {}\n", pgrp::version()));
}

#[test]
fn macros_of_the_overlay() {
    script(
        r#"overlay="$prefix/include/pgrp/overlay"
        echo 'int f(void) { return setpgid(0, 0) + (int)(long)setpgrp; }' >use.c
        binds() {
            cc -w -std=gnu89 -I"$overlay" -include "$overlay.h" -D$1 -c use.c
            nm -u use.o | grep -q "$2$"
        }
        for dialect in ${dialects/ vms/}; do
            binds PGRP_DIALECT_$(echo $dialect | tr a-z A-Z) pgrp_${dialect}_setpgrp
        done
        binds PGRP_DIALECT_VMS pgrp_vms_setpgid
        binds 'PGRP_DIALECT_SYSV -DPGRP_NO_JOB_CONTROL' pgrp_setpgid
        pgrp cc -w -std=gnu89 -DPGRP_DIALECT_SVR4 -c use.c && nm -u use.o | grep -q pgrp_svr4_setpgrp"#,
    );
}

#[test]
fn flags_and_variables_of_the_preload() {
    let fixture = Fixture::new();
    let run =
        |script: &str| fixture.scratch.shell(&fixture.platform.prefix, script).succeeds().stdout;
    for dialect in DIALECTS.split(' ') {
        let report = if dialect.starts_with("bsd") { PROGRAM_MENDED } else { UNTOUCHED };
        let as_flag = run(&format!("pgrp run --dialect {dialect} -- ./old"));
        let as_variable = fixture.old(&[("PGRP_DIALECT", dialect)]).succeeds().stdout;
        // Once svr4 has made a session, the library's own setpgrp fails as well.
        let expected = if dialect == "svr4" { "program=host" } else { report };
        assert!(as_flag.starts_with(expected) && as_variable == as_flag, "{dialect}: {as_flag}");
    }
    assert_eq!(run("pgrp run --legacy lib --trace=by-flag ./old"), LIBRARY_MENDED);
    let variables = [("PGRP_LEGACY", "lib"), ("PGRP_TRACE", "by-variable")];
    assert_eq!(fixture.old(&variables).succeeds().stdout, LIBRARY_MENDED);
    for trace in ["by-flag", "by-variable"] {
        assert!(read(fixture.scratch.path(trace)).contains(" bsd setpgrp(0, -5)"));
    }
}

/// install.rs uses each of make's variables.
#[test]
fn make_goals() {
    let goals = "all install uninstall test demo cross bench dist deb generate clean
                 lib install-lib bundle";
    let plan = |goal: &str| make().args(["-nB", goal]).succeeds().stdout;
    let (all, lib) = (plan("all"), plan("lib"));
    for goal in goals.split_whitespace() {
        // A goal that has lost its recipe still succeeds, with only its prerequisites' commands.
        let planned = plan(goal);
        let is_a_prerequisites =
            !["all", "lib"].contains(&goal) && [&all, &lib].contains(&&planned);
        assert!(!planned.is_empty() && !is_a_prerequisites, "{goal}");
    }
    assert_ne!(all, lib);
}
